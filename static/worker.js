// Loads the page's own program and runs one study. Whatever it posts that is not a report is the reason it stopped.
self.onmessage = async ({ data: [glue, module, scenario, job] }) => {
  try {
    const program = await import(glue);
    await program.default({ module_or_path: module });
    program.run_study(scenario, job);
  } catch (error) {
    self.postMessage(error instanceof Error ? error.message : String(error));
  }
};
