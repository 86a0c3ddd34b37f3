import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { lookUp, serviceKey } from '../../schemas/catalogue/catalogue.js';
import { withBuffers } from '../../schemas/deployment/disk.js';
import {
  isDeploymentFile,
  LOADED_SITE_FILES,
  realName,
  SPARK_DEFAULTS,
} from '../../schemas/deployment/file-kinds.js';
import { loadScope } from '../../schemas/deployment/scope.js';
import { applyEdits, type Edit } from '../../schemas/edits.js';
import { connectionOf } from '../../schemas/services/connection.js';
import { editsForPairs, keysForService, schemeFor } from '../../schemas/services/new-service.js';
import { declaredServices } from '../../schemas/services/services.js';
import { atLeast } from '../../schemas/target.js';
import { sourceOf } from '../../schemas/text/source.js';
import { editorNetwork, requireTrust } from '../connections.js';
import { applyAndSave, editorFiles, revealLine } from '../editor-files.js';
import { confirm, plain, withProgress } from '../messages.js';
import { placeOf, type SavedSecrets } from '../saved-secrets.js';
import { ask, askForService, choose } from './questions.js';

/** Asks, tests the connection, and only then writes the keys. */
export async function addService(secrets: SavedSecrets): Promise<void> {
  requireTrust();
  const path = await chooseFile();
  const scope = { folder: dirname(path) };
  const before = loadScope(scope, editorFiles());
  const { store, settings } = await askForService(before.target);
  const taken = declaredServices(before)
    .filter((each) => each.store === store)
    .map(({ name }) => name);
  const validateInput = (text: string) =>
    taken.includes(text)
      ? 'That service exists.'
      : /^[a-z][a-z\d-]*$/i.test(text)
        ? undefined
        : 'Use letters, digits and dashes.';
  const name = await ask("The service's name, which ends each URI's host", {
    placeHolder: store === 'cos' ? 'myCos' : 'mySwift',
    validateInput,
  });

  const variables: Record<string, string> = {};
  if (await prefersVariables(before.target.hadoop)) {
    for (const [suffix, value] of Object.entries(settings).filter(
      ([each]) => lookUp(serviceKey(store, name, each))?.definition.secret,
    )) {
      const variable = `${name}_${suffix}`.replace(/\W/g, '_').toUpperCase();
      variables[variable] = value;
      settings[suffix] = `\${env.${variable}}`;
    }
  }
  function edits(): Edit[] {
    const files = editorFiles();
    const deployment = loadScope(scope, files);
    return editsForPairs(
      deployment,
      files.read(path) ?? sourceOf(path, ''),
      keysForService(deployment, store, name, settings),
    ).all;
  }

  const deployment = loadScope(scope, withEdits(edits()), { environment: { ...process.env, ...variables } });
  const service = { scheme: schemeFor(before, store), name, store };
  const { diagnose } = await import('../../connector/doctor/doctor.js');
  const network = await editorNetwork(deployment);
  const report = await withProgress(`Testing ${name}`, (signal, progress) =>
    diagnose(deployment, service, {
      network,
      signal,
      onStep: (step) => progress.report({ message: step.name }),
    }),
  );
  if (!report.ok) await confirm(`The test of ${name} failed.`, report.conclusion, 'Add Anyway');

  const connection = connectionOf(deployment, service);
  for (const [variable, value] of Object.entries(variables))
    await secrets.save({ name: variable, place: placeOf(connection) }, value);
  await applyAndSave(edits());
  await revealLine(
    path,
    Object.values(connection.origins).find(({ key, file }) => file === path && key.includes(`.${name}.`))
      ?.line,
  );
  const names = Object.keys(variables).join(' and ');
  void vscode.window.showInformationMessage(
    plain(`Added ${name}.${names && ` On the cluster, set ${names} for the driver and the executors.`}`),
  );
}

async function chooseFile(): Promise<string> {
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (root === undefined) throw new Error('Open the folder that holds your Spark configuration first.');
  const found = await vscode.workspace.findFiles(
    '**/{core-site.xml,spark-defaults.conf}',
    '**/node_modules/**',
    100,
  );
  const active = vscode.window.activeTextEditor?.document.fileName ?? '';
  const isLoaded =
    isDeploymentFile(active) && [...LOADED_SITE_FILES, SPARK_DEFAULTS].includes(realName(active));
  const existing = [...new Set([...(isLoaded ? [active] : []), ...found.map(({ fsPath }) => fsPath).sort()])];
  const fresh =
    existing.length > 0 ? [] : ['core-site.xml', SPARK_DEFAULTS].map((name) => join(root, 'conf', name));
  const items = [...existing, ...fresh].map((path) => ({
    label: plain(vscode.workspace.asRelativePath(path)),
    description: fresh.includes(path) ? 'a new file' : '',
    path,
  }));
  return (await choose('Which file gets the keys?', items)).path;
}

/** Hadoop expands `${env.…}` from 2.8 on. */
async function prefersVariables(hadoop: string): Promise<boolean> {
  const variable = {
    label: 'As ${env.…}',
    description: 'the value stays in secret storage here, and the cluster sets the variable',
  };
  const inFile = {
    label: 'In the file',
    description: atLeast(hadoop, '2.8')
      ? 'in the clear'
      : `in the clear, since Hadoop ${hadoop} knows no \${env.…}`,
  };
  return (
    (await choose('How is the secret written?', atLeast(hadoop, '2.8') ? [variable, inFile] : [inFile])) ===
    variable
  );
}

function withEdits(edits: Edit[]) {
  const edited = edits.map(({ source: { path, text } }) =>
    sourceOf(
      path,
      applyEdits(
        text,
        edits.filter(({ source }) => source.path === path),
      ),
    ),
  );
  return withBuffers(editorFiles(), new Map(edited.map((source) => [source.path, source])));
}
