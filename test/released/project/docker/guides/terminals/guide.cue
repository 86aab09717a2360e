Scenarios: debian: Description: "On Debian"
Terminals: server: Image: "vitest-guides-test"
Terminals: beside: Host:  "server"
Terminals: client: Scenarios: debian: Image: "vitest-guides-test"
Terminals: admin: Image: "vitest-guides-test"

Steps: upload: {Target: "/home/reader/service.pl", Path: "../../data/service.pl"}
Steps: serve: Stmts: [{Cmd: "perl service.pl", Until: "listening"}]
Steps: share: {Terminal: "beside", Stmts: ["ls", "curl --silent localhost:8000"]}
Steps: call: {Terminal: "client", Stmts: ["ls", "curl --silent server:8000", "curl --silent service:8000", "grep alias /etc/hosts"]}
Steps: arguments: {Terminal: "admin", Stmts: ["echo $(whoami) $PWD $GIVEN", "cat /one/note.txt /two/note.txt"]}
Steps: stop: Interrupt: true
