Scenarios: cart: Description: "By cart"
Scenarios: van: {}
Terminals: farm: {}
Terminals: shop: {}

Steps: order: {Target: "orders/today.json", Source: #"{ "pears": 3 }"#}
Steps: amend: {Target: "orders/today.json", Source: #"{ "pears": 4 }"#}
Steps: open: {Terminal: "shop", Stmts: [{Cmd: "bash -c 'echo open; exec sleep 600'", Until: "open"}]}
Steps: send: {
	Stmts: """
		# Slowly.
		for stop in gate lane; do
		  echo "past the $stop"
		done
		"""
	For: van: Stmts: "echo 'by the road'"
}
Steps: markup: Stmts: #"printf '%s\n' '<b>{''{ text }''}</b>' '```' '::: tip' '--8<-- "a.md"' '// [!code ++]' '$ prompt'"#
Steps: close: {Terminal: "shop", Interrupt: true}
