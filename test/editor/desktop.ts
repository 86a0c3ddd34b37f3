import { runTests, runVSCodeCommand, downloadAndUnzipVSCode } from '@vscode/test-electron';

/** The path of a desktop VS Code, or nothing where it cannot be downloaded. */
export function downloadDesktop(version) {
  return downloadAndUnzipVSCode(version).catch(() => undefined);
}

export async function runSuiteOnDesktop(version, profile, vsix, folder, extensionTestsPath) {
  await runVSCodeCommand([...profile.flags, '--install-extension', vsix], { version });
  const launchArgs = [folder, ...profile.flags, '--disable-workspace-trust'];
  return runTests({
    version,
    extensionDevelopmentPath: profile.extension(),
    extensionTestsPath,
    launchArgs,
  }).then(
    (code) => code === 0,
    () => false,
  );
}
