// node compile.mjs FOLDER: with the Pyodide in FOLDER, turn its sources.zip into compiled.zip.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: folder });
pyodide.FS.writeFile("sources.zip", readFileSync(join(folder, "sources.zip")));
pyodide.runPython(`
import marshal
from importlib.util import MAGIC_NUMBER
from zipfile import ZipFile, ZipInfo

with ZipFile("sources.zip") as sources, ZipFile("compiled.zip", "w") as compiled:
    for name in sources.namelist():
        content = sources.read(name)
        if name.endswith(".py"):
            # Our own docstrings are a tenth of our pack, and nothing reads them.
            code = compile(content, name, "exec", dont_inherit=True, optimize=2 if name.startswith("solutionbook/") else 0)
            name, content = name + "c", MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
        compiled.writestr(ZipInfo(name), content)
`);
writeFileSync(join(folder, "compiled.zip"), pyodide.FS.readFile("compiled.zip"));
