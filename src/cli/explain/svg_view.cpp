// Every leaf gets a lane of its own and every inner node sits midway between its children, so
// nothing can overlap. A small tree hangs from its root as in a textbook. One too wide for a page
// lies on its side, a line per leaf, and is read by scrolling down.
#include "explain/code_tree.hpp"
#include "explain/notation.hpp"
#include "explain/views.hpp"
#include "text/counts.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace huff::cli::explain {
namespace {

// All in pixels.
constexpr int character_width = 8; // Monospace fonts are about 0.6 as wide as the font size.
constexpr int box_height = 22;
constexpr int line_height = 17;
constexpr int margin = 16;
constexpr int title_height = 36;
constexpr int widest_upright_tree = 1200;

constexpr std::string_view ink = "#1f2933";
constexpr std::string_view code_ink = "#0b63a8";

struct Point {
    int x = 0;
    int y = 0;
};

int width_of(std::string_view text) {
    return character_width * static_cast<int>(text.size());
}

int box_width(std::string_view text) {
    return width_of(text) + 14;
}

std::string escape_xml(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        if (c == '<' || c == '>' || c == '&') {
            escaped += fmt::format("&#{};", static_cast<int>(c));
        } else {
            escaped += c;
        }
    }
    return escaped;
}

/// The grid that the nodes stand on.
struct Layout {
    bool upright = true;
    int leaf_width = 0;
    int lane = 0;  ///< From one leaf to the next.
    int level = 0; ///< From a node to its children.
    int count_width = 0;
    Point origin; ///< The first lane at the root's level.
    Point size;

    explicit Layout(const Analysis& analysis) {
        int code_width = 0;
        int depth = 0;
        for (const Symbol& symbol : analysis.symbols) {
            leaf_width = std::max(leaf_width, box_width(byte_label(symbol.byte)));
            count_width = std::max(count_width, width_of(std::to_string(symbol.count)));
            code_width = std::max(code_width, width_of(symbol.code));
            depth = std::max(depth, static_cast<int>(symbol.code.size()));
        }
        const int leaves = static_cast<int>(analysis.symbols.size());
        const int widest_box = std::max(leaf_width, box_width(std::to_string(analysis.bytes)));

        lane = std::max(widest_box, code_width) + 16;
        upright = lane * leaves <= widest_upright_tree;
        if (upright) {
            level = 64;
            origin = {lane / 2, box_height / 2};
            size = {lane * leaves, level * depth + box_height + 2 * line_height};
        } else {
            lane = box_height + 6;
            level = widest_box + 24;
            origin = {widest_box / 2, lane / 2};
            size = {level * depth + widest_box + count_width + code_width + 3 * character_width,
                    lane * leaves};
        }
    }
};

class TreePainter {
public:
    explicit TreePainter(const Layout& layout) : layout_(layout) {}

    /// Paints a subtree in the next free lanes, and returns where its root went.
    Point paint(const CodeNode& node, int depth) {
        if (node.symbol != nullptr) {
            const Point at = place(layout_.lane * lanes_used_++, depth);
            paint_leaf(at, *node.symbol);
            return at;
        }
        const Point zero = paint(node.children[0], depth + 1);
        const Point one = paint(node.children[1], depth + 1);
        const Point at = layout_.upright ? Point{(zero.x + one.x) / 2, zero.y - layout_.level}
                                         : Point{zero.x - layout_.level, (zero.y + one.y) / 2};
        paint_edge(at, zero, "0");
        paint_edge(at, one, "1");
        const std::string weight = std::to_string(node.weight);
        paint_box(at, box_width(weight), box_height / 2, "#eef1f4");
        paint_text(at, weight, ink);
        return at;
    }

    /// The edges come first, so that the boxes hide their ends.
    [[nodiscard]] std::string elements() const {
        return fmt::format("<g fill=\"none\" stroke=\"#7b8794\" stroke-width=\"1.3\">\n{}</g>\n{}",
                           edges_, shapes_);
    }

private:
    [[nodiscard]] Point place(int across, int depth) const {
        const Point origin = layout_.origin;
        const int along = layout_.level * depth;
        return layout_.upright ? Point{origin.x + across, origin.y + along}
                               : Point{origin.x + along, origin.y + across};
    }

    void paint_leaf(Point at, const Symbol& symbol) {
        paint_box(at, layout_.leaf_width, 3, "#fff3c4");
        paint_text(at, byte_label(symbol.byte), ink);
        const std::string count = std::to_string(symbol.count);
        if (layout_.upright) {
            const int below = at.y + box_height;
            paint_text({at.x, below}, count, ink);
            paint_text({at.x, below + line_height}, symbol.code, code_ink);
        } else {
            const int counts_end =
                at.x + layout_.leaf_width / 2 + character_width + layout_.count_width;
            paint_text({counts_end, at.y}, count, ink, "end");
            paint_text({counts_end + 2 * character_width, at.y}, symbol.code, code_ink, "start");
        }
    }

    void paint_edge(Point from, Point to, std::string_view bit) {
        Point label;
        if (layout_.upright) {
            edges_ += fmt::format("<path d=\"M{} {}L{} {}\"/>\n", from.x, from.y, to.x, to.y);
            label = {(from.x + to.x) / 2, (from.y + to.y) / 2};
        } else {
            // Slanted lines would run through other boxes, as children can be pages apart.
            edges_ += fmt::format("<path d=\"M{} {}V{}H{}\"/>\n", from.x, from.y, to.y, to.x);
            label = {(from.x + to.x) / 2, to.y};
        }
        shapes_ +=
            fmt::format("<circle cx=\"{}\" cy=\"{}\" r=\"8\" fill=\"#fff\"/>\n", label.x, label.y);
        paint_text(label, bit, code_ink);
    }

    void paint_box(Point centre, int width, int corner_radius, std::string_view fill) {
        shapes_ += fmt::format("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" rx=\"{}\" "
                               "fill=\"{}\" stroke=\"#52606d\"/>\n",
                               centre.x - width / 2, centre.y - box_height / 2, width, box_height,
                               corner_radius, fill);
    }

    void paint_text(Point at, std::string_view text, std::string_view colour,
                    std::string_view anchor = "middle") {
        constexpr int centre_to_baseline = 5;
        shapes_ += fmt::format("<text x=\"{}\" y=\"{}\" text-anchor=\"{}\" fill=\"{}\">{}</text>\n",
                               at.x, at.y + centre_to_baseline, anchor, colour, escape_xml(text));
    }

    const Layout& layout_;
    int lanes_used_ = 0;
    std::string edges_;
    std::string shapes_;
};

} // namespace

std::string svg_view(const Analysis& analysis) {
    const Layout layout(analysis);
    TreePainter painter(layout);
    if (!analysis.symbols.empty()) {
        painter.paint(build_code_tree(analysis.symbols), 0);
    }
    const std::string title =
        fmt::format("Huffman tree: {} in {}", format_count(analysis.bytes, "byte"),
                    format_count(analysis.payload_bits, "bit"));
    const int width = std::max(layout.size.x, width_of(title)) + 2 * margin;
    const int height = layout.size.y + title_height + 2 * margin;
    return fmt::format(
        R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
     font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="13">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<text x="{margin}" y="{title_y}" font-weight="bold" fill="{ink}">{title}</text>
<g transform="translate({tree_x} {tree_y})">
{elements}</g>
</svg>
)svg",
        fmt::arg("width", width), fmt::arg("height", height), fmt::arg("title", title),
        fmt::arg("margin", margin), fmt::arg("title_y", margin + 12), fmt::arg("ink", ink),
        fmt::arg("tree_x", (width - layout.size.x) / 2), fmt::arg("tree_y", margin + title_height),
        fmt::arg("elements", painter.elements()));
}

} // namespace huff::cli::explain
