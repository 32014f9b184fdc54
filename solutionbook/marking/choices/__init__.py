"""Works out from a sheet which of the standard choices its student made, so that valid working is marked right."""
