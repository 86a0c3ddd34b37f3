import { join } from 'node:path';
import { eventually } from '../cases.js';

/** What a person does in the workbench. */
export function workbench(page, screenshots) {
  const quickInput = page.locator('.quick-input-widget');
  const row = (name) =>
    page
      .locator('.sidebar .monaco-list-row')
      .filter({ has: page.locator('.label-name').getByText(name, { exact: true }) });
  const actions = {
    page,
    row,
    webview: () => page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame'),

    async pick(text, typed = text) {
      await quickInput.locator('input[type=text]').fill(typed);
      await quickInput.locator('.monaco-list-row', { hasText: text }).first().click();
    },

    async command(title) {
      await page.locator('.statusbar').click({ position: { x: 700, y: 10 } });
      await page.keyboard.press('F1');
      await actions.pick(title, `>${title}`);
    },

    /** Answers the input box whose title or prompt has that text. */
    async answer(question, text) {
      await quickInput.getByText(question).first().waitFor();
      await quickInput.locator('.quick-input-box input').fill(text);
      await page.keyboard.press('Enter');
    },

    async openFile(name) {
      await actions.command('Go to File...');
      await actions.pick(name.split('/').at(-1), name);
    },

    async drag(name, onto) {
      await row(name).hover();
      // A tree that is still being redrawn drops the drag.
      await page.waitForTimeout(1000);
      await page.mouse.down();
      const { x, y, height } = await row(onto).boundingBox();
      for (const shift of [100, 110]) await page.mouse.move(x + shift, y + height / 2, { steps: 5 });
      await page.mouse.up();
    },

    /** Presses a dialog's button, and gives the dialog's text. */
    async press(button) {
      const dialog = page.locator('.monaco-dialog-box');
      const text = await dialog.innerText();
      await dialog.getByRole('button', { name: button, exact: true }).click();
      return text;
    },

    /** Shows the Stocator view with nothing but this path expanded. */
    async browse(deployment, ...names) {
      await actions.command('Stocator: Focus on Services View');
      await page.locator('.sidebar').hover();
      await page.locator('.sidebar').getByRole('button', { name: 'Collapse All' }).click();
      await page.locator('.sidebar .monaco-list-row[aria-level="2"]').first().waitFor({ state: 'detached' });
      await actions.expand(deployment, ...names);
    },

    async expand(...names) {
      for (const name of names) {
        const found = row(name).first();
        if ((await found.getAttribute('aria-expanded')) === 'false')
          await found.locator('.monaco-tl-twistie').click();
      }
    },

    async menu(name, label) {
      const item = page.getByRole('menuitem', { name: label }).first();
      // A redrawn tree closes its menu, and a menu ignores a click that comes too soon after it opens.
      await eventually(label, async () => {
        await row(name).first().click({ button: 'right' });
        await page.waitForTimeout(500);
        return item.click({ timeout: 2000 }).then(
          () => true,
          () => page.keyboard.press('Escape'),
        );
      });
    },

    /** Saves the view in both themes, if screenshots were asked for. */
    async shoot(name) {
      for (const colorScheme of screenshots ? ['light', 'dark'] : []) {
        await page.emulateMedia({ colorScheme });
        await page.waitForTimeout(1500);
        await page.screenshot({ path: join(screenshots, `${name}-${colorScheme}.png`) });
      }
    },
  };
  return actions;
}
