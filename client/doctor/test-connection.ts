import * as vscode from 'vscode';
import type { Report } from '../../connector/doctor/report.js';
import type { ServiceAddress } from '../../schemas/protocol.js';
import { requireTrust, type Connections } from '../connections.js';
import { scopeLabel } from '../pick-service.js';
import { markup } from '../webview/html.js';
import { Panel } from '../webview/panel.js';
import { renderRun, type Run } from './report-view.js';

export interface Patient {
  service: ServiceAddress;
  bucket?: string;
  key?: string;
}

/** Runs the doctor, and shows each step as it finishes. Closing the panel cancels it. */
export class ConnectionTests {
  private panel?: Panel;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly connections: Connections,
  ) {}

  async test(patients: Patient[]): Promise<Report[]> {
    requireTrust();
    this.panel?.close();
    const panel = (this.panel = new Panel(
      this.extension,
      'stocator.doctor',
      'Test Connection',
      vscode.ViewColumn.Beside,
    ));
    const runs = patients.map((patient): { patient: Patient; run: Run } => ({
      patient,
      run: {
        title: `${patient.service.name} (${patient.service.scheme}:// in ${scopeLabel(patient.service.scope)})`,
        steps: [],
      },
    }));
    const show = () =>
      panel.show(
        (button) =>
          markup`${runs.map(({ run }) => renderRun(run, button))}<p>${button('Test Again', () => this.test(patients))}</p>`,
      );
    show();
    const { diagnose } = await import('../../connector/doctor/doctor.js');
    return Promise.all(
      runs.map(async ({ patient: { service, bucket, key }, run }) => {
        const { deployment, network } = await this.connections.resolve(service);
        const onStep = (step: Run['steps'][number]) => {
          run.steps.push(step);
          show();
        };
        run.report = await diagnose(deployment, service, {
          uri: { bucket, key, service: service.name },
          network,
          signal: panel.signal,
          onStep,
        });
        show();
        return run.report;
      }),
    );
  }
}
