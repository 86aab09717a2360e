Scenarios: plain: Description: "tar"
Scenarios: gzip: Description:  "tar + gzip"

Steps: files: {
	Stmts: "mkdir notes && echo 'buy milk' > notes/todo.txt"
	For: fr: Stmts: "mkdir notes && echo 'acheter du lait' > notes/todo.txt"
}

Steps: pack: Stmts: "tar -cf notes.tar notes"

Steps: compress: {
	Only: ["gzip"]
	Stmts: "gzip notes.tar"
}

Steps: read: {
	Stmts: "tar -xOf notes.tar notes/todo.txt"
	For: gzip: Stmts: "tar -xzOf notes.tar.gz notes/todo.txt"
}
