// Makes the browser download a file.

export function download(name: string, content: string | Blob): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // No event says when the download has read the URL, so revoke it much later.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
