Requires: ["curl"]

Terminals: server: Description: "Runs the server"
Terminals: client: Description: "Makes requests"

Steps: write: {
	Target: "server.mjs"
	Source: """
		import { createServer } from 'node:http'

		createServer((request, response) => {
		  console.log(request.method, request.url)
		  response.end(`Hello, ${request.url.slice(1)}!\\n`)
		}).listen('app.sock', () => console.log('listening'))
		"""
}

Steps: serve: Stmts: [{Cmd: "node server.mjs", Until: "listening\n"}]

Steps: call: {
	Terminal: "client"
	Stmts:    "curl --unix-socket app.sock http://localhost/world"
}

Steps: stop: Interrupt: true
