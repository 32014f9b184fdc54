"""The web page as static files. The same Python then runs in the browser, under Pyodide. Start at `build`."""
