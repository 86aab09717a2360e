import "encoding/json"

Defs: {
	name:    "shout"
	version: "1.0.0"
	tarball: "\(name)-\(version).tgz"
}

Env: ["npm_config_progress=false"]

Steps: folder: Stmts: "mkdir \(Defs.name) && cd \(Defs.name)"

Steps: manifest: {
	Target: "package.json"
	Source: json.Indent(json.Marshal({
		name:    Defs.name
		version: Defs.version
		type:    "module"
		exports: "./index.js"
		files: ["index.js"]
	}), "", "  ")
}

Steps: code: {
	Target: "index.js"
	Source: "export const shout = (text) => `${text.toUpperCase()}!`"
}

Steps: pack: Stmts: [
	"npm pack --silent",
	{Cmd: "tar -tzf \(Defs.tarball)", UnstableLineOrder: true},
]

Steps: install: Stmts: [
	"mkdir ../app && cd ../app",
	"echo '{}' > package.json",
	{Cmd: "npm install ../\(Defs.name)/\(Defs.tarball)", Comparators: ["durations"]},
]

Steps: use: Stmts: """
	node --input-type=module --eval "import { shout } from '\(Defs.name)'; console.log(shout('it works'))"
	"""
