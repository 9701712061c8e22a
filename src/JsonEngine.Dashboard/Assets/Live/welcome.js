function welcome() {
  const way = (title, note, ...lines) => card({ title, note }, html('pre', { class: 'block', tabindex: 0 }, lines.join('\n')));
  const directory = /^[\w.-]+$/.test(server.source) ? server.source : 'DIR';
  const event = {
    schema_version: 1, trace_id: 't-1', task_id: 'chat', engine_id: 'my-model', timestamp: Math.floor(Date.now() / 1000),
    input: 'Hello', output: 'Hi there', metrics: { latency_ms: 420, success: true },
  };
  return html('div', { id: 'welcome', class: 'stack' },
    html('header', {}, html('div', {},
      html('h2', {}, 'Waiting for the first event'),
      html('p', {}, 'Send one in any of these ways. This page shows it as soon as it arrives.'))),
    way('From .NET', 'With the packages JsonEngine.Hosting and JsonEngine.AI',
      `builder.Services.AddJsonEngine(${server.isStandalone ? `options => options.Output.BasePath = "path/to/${directory}"` : ''});`,
      'builder.Services.AddChatClient(client).UseJsonEngine(options => options.RecordContent = true);'),
    server.receivesTraces && way('From any language', 'Point an OpenTelemetry exporter here',
      `export OTEL_EXPORTER_OTLP_ENDPOINT=${location.origin}`, 'export OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf'),
    way('From a shell', 'One made-up call, to see it work',
      `echo '${JSON.stringify(event)}' |`, `  jsonengine collect engine_execution - --out path/to/${directory}`));
}
