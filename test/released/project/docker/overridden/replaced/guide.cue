Image: "absent"
Steps: who: Stmts: "whoami"
