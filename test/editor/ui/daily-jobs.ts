export const dailyJobs = ({ page, command, openFile, expand, row, pick, webview, shoot }) => ({
  async 'a typo has its squiggle, beside the tree'() {
    await openFile('mistakes/core-site.xml');
    await page.locator('.squiggly-warning').first().waitFor();
    await page.locator('.codelens-decoration', { hasText: 'Test Connection (myCos)' }).waitFor();
    await page.locator('.activitybar a[aria-label^="Stocator"]').click();
    await expand('lake', 'sales', 'orders');
    await row('README.txt').first().waitFor();
    await page.locator('.view-line', { hasText: 'conection' }).hover({ position: { x: 200, y: 8 } });
    await page.locator('.monaco-hover', { hasText: 'Did you mean' }).waitFor();
    await shoot('editor');
  },

  async 'Test Connection runs from the palette, and links to the line at fault'() {
    await command('Stocator: Test Connection');
    await pick('myCos');
    await webview().getByRole('status').getByText('The secret key is wrong').waitFor();
    await shoot('doctor');
    await webview().getByRole('button', { name: 'Open core-site.xml:12' }).click();
    await page.locator('.statusbar').getByText('Ln 12').waitFor();
  },
});
