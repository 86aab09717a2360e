Terminals: first: {}
Terminals: second: {}

Steps: upload: {Target: "/tmp/shared.txt", Source: "shared"}
Steps: read: {Terminal: "second", Stmts: #"cat /tmp/shared.txt fruit.txt && test ! -w "$GUIDE_DIR""#}
