// Sends an agent's run with each exporter, plain and packed. The arguments are the addresses for HTTP and for gRPC.
const { context, trace } = require('@opentelemetry/api');
const { BasicTracerProvider, BatchSpanProcessor } = require('@opentelemetry/sdk-trace-base');

const [http, grpc] = process.argv.slice(2);

async function send(kind, compression) {
  const { OTLPTraceExporter } = require(`@opentelemetry/exporter-trace-otlp-${kind}`);
  const exporter = new OTLPTraceExporter({ url: kind === 'grpc' ? grpc : `${http}v1/traces`, compression });
  const provider = new BasicTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter)] });
  const tracer = provider.getTracer('test');
  const usage = { 'gen_ai.usage.input_tokens': 1000, 'gen_ai.usage.output_tokens': 100 };
  const agent = tracer.startSpan('agent', {
    attributes: { 'gen_ai.operation.name': 'invoke_agent', 'session.id': `${kind} ${compression}`, ...usage },
  });
  const attributes = { 'gen_ai.operation.name': 'chat', 'gen_ai.provider.name': 'openai', 'gen_ai.request.model': 'gpt-4.1', ...usage };

  // Half a character, as a limit on the length of attributes leaves it.
  tracer.startSpan('chat \ud83d', { attributes }, trace.setSpan(context.active(), agent)).end();
  agent.end();
  await provider.forceFlush();
  await provider.shutdown();
}

Promise.all(['http', 'proto', 'grpc'].flatMap(kind => ['none', 'gzip'].map(compression => send(kind, compression)))).catch(error => {
  console.error(error);
  process.exitCode = 1;
});
