package cli

func version() string { return "0.1.0" }
