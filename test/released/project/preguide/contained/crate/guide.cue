Image: "absent"
Steps: who: Stmts: "echo $(whoami) $GIVEN"
