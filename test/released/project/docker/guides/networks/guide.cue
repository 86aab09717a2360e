_network: string @tag(network)

Image: "vitest-guides-test"
Networks: [_network]
Presteps: [{Package: "inside", Path: "/account"}]

Steps: ask: Stmts: ["whoami", "echo $ASKED ${ASKED%-*}", "curl --silent service:8000"]
