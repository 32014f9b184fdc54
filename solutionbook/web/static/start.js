// What the page is told as it opens: the examples and, under `serve`, the file. A static site also lists its `packs`.

export const UNREACHABLE = {
  message: "solutionbook is not running. Your text is kept.",
  mend: "Run `solutionbook serve` again, then reload this page.",
};

export const start = await fetch("api/start").then((response) => response.json()).catch((error) => {
  document.getElementById("title").textContent = "This page could not be loaded. Reload it to try again.";
  throw error;
});
