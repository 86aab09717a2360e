@extern(embed)

package guide

import "github.com/play-with-go/preguide"

_config: string @embed(file=server.toml, type=text)
_order: {fruit!: string} & {fruit: string @tag(fruit)}

Steps: configure: preguide.#Upload & {Target: "server.toml", Source: _config}
Steps: read: preguide.#Command & {Stmts: "grep port server.toml && echo \(_order.fruit)"}
