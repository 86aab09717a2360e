FilenameComment: true

_rows: "one\ntwo\nthree\nfour\nfive"

Steps: script: {Target: "~/bin/greet", Source: "#!/bin/sh\necho \"hello $1\"", Language: "sh", Mode: "755"}
Steps: bytes: {Target: "deep/er/crlf.txt", Path: "crlf.txt"}
Steps: use: Stmts: ["~/bin/greet you", "stat -c %a ~/bin/greet", "od -An -c deep/er/crlf.txt"]
Steps: lines: {Target: "rows.py", Source: _rows, Renderer: {Lines: [[2, 3]], Ellipsis: "# more"}}
Steps: previous: {Target: "rows.py", Source: _rows + "\nsix", Renderer: Pre: -1}
Steps: given: {Target: "rows.py", Source: "one\nTWO", Renderer: Pre: "one\ntwo"}
Steps: range: {Target: "range.js", Source: _rows}
for name in ["head", "tail", "chain", "lineRange", "between", "hideOutput"] {
	Steps: "\(name)": Stmts: "seq 9"
}
