package words

welcome: "Welcome to the orchard"
