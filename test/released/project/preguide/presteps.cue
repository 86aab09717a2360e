"example.com/accounts": Endpoint: "file://vars.json"
