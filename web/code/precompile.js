// Adds bytecode to Pyodide's standard library, for the modules that every start imports. Compiling those is most of the
// time that Python takes to start. scripts/code-tab runs this in the folder of the packages.

import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const LIBRARY = "node_modules/pyodide/python_stdlib.zip";
const { loadPyodide } = await import(pathToFileURL("node_modules/pyodide/pyodide.mjs").href);
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
pyodide.FS.writeFile("library.zip", readFileSync(LIBRARY));
pyodide.runPython(`
import ctypes, dataclasses, datetime, json, pickle, platform, random, secrets, sys, traceback
used = {module.__file__.partition(".zip/")[2] for module in sys.modules.values() if getattr(module, "__file__", None)}

import importlib.util, marshal, zipfile
# The import system takes such a file without comparing it with its source.
UNCHECKED = importlib.util.MAGIC_NUMBER + (1).to_bytes(4, "little") + bytes(8)
with zipfile.ZipFile("library.zip", "a") as library:
    for name in sorted(used.intersection(library.namelist())):
        code = compile(library.read(name), name, "exec", dont_inherit=True)
        library.writestr(zipfile.ZipInfo(name + "c"), UNCHECKED + marshal.dumps(code), zipfile.ZIP_DEFLATED)
`);
writeFileSync(LIBRARY, pyodide.FS.readFile("library.zip"));
