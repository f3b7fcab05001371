# fish completion for huff.

set -l all c compress d decompress t test info a archive l list x extract explain help version
set -l plain "not __fish_seen_subcommand_from $all"
set -l among __fish_seen_subcommand_from
set -l c c compress
set -l d d decompress
set -l t t test
set -l a a archive
set -l l l list
set -l x x extract

complete -c huff -n $plain -a compress -d 'Compress a file, or many'
complete -c huff -n $plain -a decompress -d 'Restore a file, or many'
complete -c huff -n $plain -a test -d 'Decode and verify, writing nothing'
complete -c huff -n $plain -a info -d 'Show sizes, ratio and chunks'
complete -c huff -n $plain -a archive -d 'Pack files and folders into one archive'
complete -c huff -n $plain -a list -d 'Show the members of an archive'
complete -c huff -n $plain -a extract -d 'Unpack an archive, or some of it'
complete -c huff -n $plain -a explain -d 'Show the frequencies, tree, codes and bits'
complete -c huff -n $plain -a help -d 'Show the options of a command'
complete -c huff -n $plain -a version -d 'Print the version'

complete -c huff -s h -l help -d 'Print options and examples'
complete -c huff -s V -l version -d 'Print the version'
complete -c huff -n $plain -s d -l decompress -d 'Decompress instead of compressing'
complete -c huff -n $plain -s z -l compress -d 'Compress'
complete -c huff -n $plain -s t -l test -d 'Decode and verify, writing nothing'
complete -c huff -n $plain -s l -l list -d 'Show sizes and ratio'
complete -c huff -n $plain -s n -l no-name -d 'No effect'
complete -c huff -n "$plain; or $among $c $d" -s c -l stdout -d 'Write to standard output'
complete -c huff -n "$plain; or $among $c $d $a $x explain" -s f -l force -d 'Overwrite existing files'
complete -c huff -n "$plain; or $among $c $d $t $a $x" -s T -l threads -x -d 'At most so many threads'
complete -c huff -n "$plain; or $among $c $d $t $a $x info" -s q -l quiet -d 'No progress bar or summary'
complete -c huff -n "$plain; or $among $c $d $t $a $l $x info" -s v -l verbose -d 'Say more'

complete -c huff -n "$plain; or $among $c $a" -s 1 -l fast -d 'Fastest level'
complete -c huff -n "$plain; or $among $c $a" -s 9 -l best -d 'Smallest level that decodes quickly'
complete -c huff -n "$plain; or $among $c $a" -l max -d 'Smallest level, and slower to decompress'
complete -c huff -n "$plain; or $among $c $a" -l window -x -d 'Reach of far copies'
complete -c huff -n "$plain; or $among $c $a" -l long -d 'A window of at least 128M'
complete -c huff -n "$plain; or $among $c $a" -l format -x -a '1 2 3' -d 'Write only what that release reads'
complete -c huff -n "$plain; or $among $c $a" -l no-matches -d 'Do not look for repeated strings'
complete -c huff -n "$plain; or $among $c $a" -l stride -x -d 'Record size for byte planes'
complete -c huff -n "$plain; or $among $c" -l single-tree -d 'The textbook method'
complete -c huff -n "$plain; or $among $d $t $x" -l max-output -x -d 'Fail rather than decode more'

complete -c huff -n "$plain; or $among $c $d $t info" -s r -l recursive -d 'Take the files in folders'
complete -c huff -n "$plain; or $among $c $d $t $a info" -l dereference -d 'Follow symbolic links'
complete -c huff -n "$plain; or $among $c $d $t $a info" -l files-from -r -d 'Take the paths in a list'
complete -c huff -n "$plain; or $among $c $d $t $a info" -s 0 -l null -d 'The list is separated by NUL bytes'
complete -c huff -n "$plain; or $among $c $d" -s m -l multiple -d 'Give each file its own output'
complete -c huff -n "$plain; or $among $c $d" -s o -l output -r -d 'Write to this file'
complete -c huff -n "$plain; or $among $c $d" -l output-dir -x -a '(__fish_complete_directories)' -d 'Write under a folder'
complete -c huff -n "$plain; or $among $c $d" -s k -l keep -d 'Keep the input'
complete -c huff -n "$plain; or $among $c $d" -l rm -d 'Remove the input once the output is on disk'
complete -c huff -n "$plain; or $among $d" -l range -x -d 'Restore only OFFSET:LENGTH'
complete -c huff -n "$plain; or $among $d $l $x" -l salvage -d 'Restore what is left of a damaged file'
complete -c huff -n "$plain; or $among $d $x" -l no-sparse -d 'Write zeros instead of leaving holes'
complete -c huff -n "$plain; or $among info $l explain" -l json -d 'Print JSON'

complete -c huff -n "$among $a $x" -s C -l directory -x -a '(__fish_complete_directories)' -d 'Work in a folder'
complete -c huff -n "$among $a $l $x" -l exclude -x -d 'Leave out what matches'
complete -c huff -n "$among $l $x" -l wildcards -d 'Each member is a glob'
complete -c huff -n "$among $x" -l strip-components -x -d 'Drop leading folders from each name'
complete -c huff -n "$among $x" -s O -l to-stdout -d 'Print the contents of the files'
complete -c huff -n "$among $x" -l privileged -d 'Also restore owners, set-id bits, devices and all attributes'
complete -c huff -n "$among $x" -l no-same-permissions -d 'Apply the umask to the modes'
complete -c huff -n "$among $x" -l sparse -d 'Turn all zeros into holes'
complete -c huff -n "$among $a $l $x" -l numeric-owner -d 'Go by the numbers of users and groups'
complete -c huff -n "$among $a $x" -l no-xattrs -d 'Leave out ACLs and extended attributes'
complete -c huff -n "$among $a" -l append -d 'Add to the archive, or create it'
complete -c huff -n "$among $a" -l no-recursion -d 'Add folders without their contents'
complete -c huff -n "$among $a" -l one-file-system -d 'Do not enter other file systems'
complete -c huff -n "$among $a" -l reproducible -d 'Store only names, modes and contents'

complete -c huff -n "$among explain" -l text -x -d 'Explain a string'
complete -c huff -n "$among explain" -l all -d 'List every byte value'
complete -c huff -n "$among explain" -l steps -d 'Show each merge'
complete -c huff -n "$among explain" -l tree -d 'Draw the tree'
complete -c huff -n "$among explain" -l bits -d 'Show the first coded bits'
complete -c huff -n "$among explain" -l svg -r -d 'Write a picture of the tree'
complete -c huff -n "$among explain" -l dot -d 'Print the tree for Graphviz'
