using System.Globalization;
using System.Runtime.InteropServices;
using JsonEngine;

var options = new JsonEngineOptions { Output = { BasePath = args[1] } };
switch (args)
{
    case ["write", _, string writer, string count]:
        await WriteNumbered(writer, long.Parse(count, CultureInfo.InvariantCulture));
        break;
    case ["end-by", _, string ending]:
        CollectAndEnd(ending);
        break;
    case ["aggregate", _]:
        await AggregateUntilKilled();
        break;
    case ["model-limit", _]:
        Console.WriteLine(new ModelStore(args[1]).MaxModelBytes);
        break;
    default:
        throw new ArgumentException($"Unknown arguments: {string.Join(' ', args)}");
}

// Prints how many events are acknowledged after each flush.
// Long lines and small files put many kills inside a write, a roll or a compression.
async Task WriteNumbered(string writer, long count)
{
    options.Output.Rolling.MaxBytes = 400_000;
    options.Output.Rolling.Compression = FileCompression.Gzip;
    options.Output.Channels.Other.BufferSize = 7;
    await using var collector = DataCollector.Open(options);
    for (long number = 0; number < count; number++)
    {
        collector.Collect(new LlmLog { SessionId = writer, TokensInput = number, Route = new string('x', number % 10 == 0 ? 20_000 : 10) });
        if (number % 25 == 0)
        {
            await collector.FlushAsync();
            Console.WriteLine(number + 1);
        }
    }
}

// Leaves ten events in the buffer of a collector that is never disposed.
void CollectAndEnd(string ending)
{
    options.Output.Channels.Other.AutoFlushSeconds = 3600;
    using var stopping = new ManualResetEventSlim();
    using var host = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
    {
        signal.Cancel = ending == "hosted-signal";
        stopping.Set();
    });
    var collector = DataCollector.Open(options);
    for (int number = 0; number < 10; number++)
    {
        collector.Collect(new LlmLog { TokensInput = number });
    }

    Console.WriteLine("collected");
    switch (ending)
    {
        case "exit":
            Environment.Exit(3);
            break;
        case "collecting-on-exit":
            AppDomain.CurrentDomain.ProcessExit += (_, _) => collector.Collect(new LlmLog { TokensInput = 10 });
            break;
        case "exception":
            throw new InvalidOperationException("The application failed.");
        case "signal":
            // The signal ends the process. Nothing sets this.
            new TaskCompletionSource().Task.Wait(TimeSpan.FromMinutes(1));
            break;
        case "hosted-signal":
            stopping.Wait(TimeSpan.FromMinutes(1));
            SpinWait.SpinUntil(() => collector.Statistics.Written == 10, TimeSpan.FromMinutes(1));
            collector.Collect(new LlmLog { TokensInput = 10 });
            break;
    }
}

async Task AggregateUntilKilled()
{
    await using var aggregator = new MetricsAggregator(options);
    for (var watch = System.Diagnostics.Stopwatch.StartNew(); watch.Elapsed.TotalMinutes < 2;)
    {
        Console.WriteLine((await aggregator.RunOnceAsync()).WindowsWritten);
    }
}
