import type { Locator, Page } from 'playwright-core';

/** n8n's editor, worked as a builder would. */
export class Editor {
  constructor(
    readonly page: Page,
    private readonly n8nUrl: string,
  ) {}

  part(testId: string): Locator {
    return this.page.locator(`[data-test-id="${testId}"]`).locator('visible=true');
  }

  async open(workflowId: string): Promise<void> {
    await this.page.goto(`${this.n8nUrl}/workflow/${workflowId}`);
    await this.part('canvas-node').first().waitFor();
    await this.part('zoom-to-fit').click();
  }

  async pressMainButton(): Promise<void> {
    await this.part('execute-workflow-button').click();
  }

  /** Waits until the run has ended well, and closes the notice that says so. */
  async finished(): Promise<void> {
    const notice = this.page.getByRole('alert').filter({ hasText: 'executed successfully' });
    await notice.waitFor();
    await notice.waitFor({ state: 'hidden' });
  }

  async openDataTable(name: string): Promise<void> {
    await this.page.goto(`${this.n8nUrl}/home/workflows`);
    await this.page.getByText('Data tables', { exact: true }).click();
    await this.page.getByText(name, { exact: true }).click();
    await this.page.getByRole('columnheader', { name: 'phoneNumber' }).waitFor();
  }

  async openNode(name: string): Promise<void> {
    await this.page.locator(`[data-test-id="canvas-node"][data-node-name="${name}"]`).dblclick();
    await this.part('node-parameters').waitFor();
  }

  async photograph(path: string): Promise<void> {
    await this.page.mouse.move(0, 0);
    // The editor fills its dropdowns and tables a moment after it shows them.
    await this.page.waitForTimeout(2_000);
    await this.page.screenshot({ path, animations: 'disabled' });
  }
}
