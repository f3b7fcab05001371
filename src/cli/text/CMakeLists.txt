huff_cli_library(huff_text
  counts.cpp
  escape.cpp
  json.cpp
  utf8.cpp
  wide_encodings.cpp)
