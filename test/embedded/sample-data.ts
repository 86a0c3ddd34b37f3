import { Bucket } from './storage.js';

const MARKER = { contentType: 'application/directory', metadata: { 'data-origin': 'stocator' } };
const CITIES = ['Oslo', 'Lima', 'Kyoto', 'Zürich'];

const part = (task, attempt) =>
  `part-0000${task}-5e1f7c2a-91b4-4d0e-8a63-2f7d9c40b1aa-c000-attempt_20260105080000123456789_0001_m_00000${task}_${attempt}.csv`;

function orders(task, rows = 25) {
  const lines = Array.from({ length: rows }, (_, row) => {
    const id = task * 25 + row + 1;
    return `${id},${CITIES[id % CITIES.length]},${((id * 37) % 500) + 0.5}`;
  });
  return ['order,city,amount', ...lines, ''].join('\n');
}

/** Plain files, a committed dataset with a retried task, and a dataset whose job died. */
export function addSampleData(store) {
  for (const [buckets, name] of [
    [store.buckets, 'sales'],
    [store.containers, 'archive'],
  ]) {
    const bucket = new Bucket();
    bucket.put(
      'README.txt',
      `Sample data in ${name}. It lives in memory, and is gone when the store stops.\n`,
      { contentType: 'text/plain' },
    );
    bucket.put('raw/orders.csv', orders(0), { contentType: 'text/csv' });
    for (const dataset of ['orders', 'orders-failed']) {
      bucket.put(dataset, '', MARKER);
      bucket.put(`${dataset}/${part(0, 0)}`, orders(0));
      bucket.put(`${dataset}/${part(1, 1)}`, orders(1, 9));
    }
    bucket.put(`orders/${part(1, 2)}`, orders(1));
    bucket.put('orders/_SUCCESS', '');
    buckets.set(name, bucket);
  }
}
