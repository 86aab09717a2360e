package tools

ladder: "a tall ladder"
