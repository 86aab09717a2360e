module: "example.com/orchard"
