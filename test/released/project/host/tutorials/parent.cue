package module

Env: ["INHERITED=from the parent folder"]
