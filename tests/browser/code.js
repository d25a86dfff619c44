// The Code tab, as a user works it.
import { expect } from "@playwright/test";

export class CodeTab {
  constructor(page) {
    this.page = page;
    this.program = page.getByRole("textbox", { name: "Program" });
    this.status = page.getByRole("region", { name: "Your program" }).locator(".run-status").getByRole("status");
    this.printed = page.getByRole("region", { name: "Printed" });
    this.curves = page.getByRole("region", { name: "Learning curve" }).getByRole("img");
  }

  click = (name) => this.page.getByRole("button", { name, exact: true }).click();

  /** As a paste, which the editor does not indent. */
  async write(text) {
    await this.program.press("ControlOrMeta+a");
    await this.program.evaluate((box, text) => {
      const paste = new Event("paste", { bubbles: true, cancelable: true });
      box.dispatchEvent(Object.assign(paste, { clipboardData: { getData: () => text } }));
    }, text);
  }

  /** The first run of a page starts Python, which takes a slow machine a while. */
  async run(status = "Finished") {
    await this.click("Run");
    await expect(this.status).toHaveText(status, { timeout: 90_000 });
  }
}
