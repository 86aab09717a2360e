Requires: ["cue"]

Steps: pipeline: {
	Target: "pipeline.yaml"
	Source: """
		name: shop
		jobs:
		  test:
		    run: npm test
		  deploy:
		    run: npm run deploy
		    needs: [tests]
		    minutes: 30

		"""
}

Steps: schema: {
	Target: "schema.cue"
	Source: """
		package pipeline

		#Pipeline: {
			name!: string
			jobs!: [string]: {
				run!: string
				needs?: [...or([for job, _ in jobs {job}])]
				minutes: *10 | int & >0 & <=60
			}
		}

		"""
}

Steps: check: Stmts: "! cue vet -c -d '#Pipeline' schema.cue pipeline.yaml"

Steps: mend: Stmts: """
	sed -i.bak 's/tests/test/' pipeline.yaml
	cue vet -c -d '#Pipeline' schema.cue pipeline.yaml
	"""

Steps: export: Stmts: "cue export -d '#Pipeline' schema.cue pipeline.yaml --out yaml"
