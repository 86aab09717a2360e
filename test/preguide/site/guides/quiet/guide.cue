package quiet

Defs: word: "hush"
