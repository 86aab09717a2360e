module: "example.com/site"
