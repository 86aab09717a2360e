package module

Unknown: "never read"
