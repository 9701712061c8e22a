using System.CommandLine;
using System.Net;
using System.Text;
using JsonEngine.Cli.Serving;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli.Commands;

internal sealed class ServeCommand : ToolCommand
{
    private const int UsualPort = 4318;
    private const int UsualGrpcPort = 4317;

    private readonly Argument<string?> _directory = new("DIR")
    {
        Description = "A collector's directory. It need not exist yet.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly WholeNumberOption<int> _port = new("--port")
    {
        Description = $"The port of the dashboard and of OTLP over HTTP. The default is {UsualPort}, and 0 takes a free one.",
    };

    private readonly WholeNumberOption<int> _grpcPort = new("--grpc-port")
    {
        Description = $"The port of OTLP over gRPC. The default is {UsualGrpcPort}, and 0 takes a free one.",
    };

    private readonly Option<bool> _content = new("--content") { Description = "Keep the prompts and answers of the traces that arrive." };
    private readonly Option<bool> _readOnly = new("--read-only") { Description = "Write nothing: take no scores and no traces." };
    private readonly Option<bool> _sample = new("--sample") { Description = "Show made-up traffic in place of a directory." };
    private readonly ConfigOption _config = new();

    public ServeCommand()
        : base("serve", "Show a live dashboard, and receive OpenTelemetry traces.")
    {
        Add(_directory);
        Array.ForEach<Option>([_port, _grpcPort, _content, _readOnly, _sample, _config], Add);
    }

    public override IReadOnlyList<string> Examples => ["serve data", "serve data --port 0 --read-only", "serve --sample"];

    public override string Remarks => """
        It listens on this machine only. Open the address that it prints: the token in it is new at each start.
        """;

    protected override int Run(Invocation run)
    {
        var settings = new ServerSettings(OptionsOf(run), PortOf(run, _port) ?? UsualPort, PortOf(run, _grpcPort) ?? UsualGrpcPort)
        {
            RecordsContent = run.Get(_content),
            IsReadOnly = run.Get(_readOnly),
        };
        using var sample = run.Get(_sample) ? new SampleDirectory(settings.Collection) : null;
        ServeAsync(run, settings, sample).GetAwaiter().GetResult();
        return ExitCode.Done;
    }

    private static int? PortOf(Invocation run, Option<int?> option) => run.Get(option) is < IPEndPoint.MinPort or > IPEndPoint.MaxPort
        ? throw new UsageException($"{option.Name} takes a number from 0 to {IPEndPoint.MaxPort}.")
        : run.Get(option);

    private async Task ServeAsync(Invocation run, ServerSettings settings, SampleDirectory? sample)
    {
        await using var server = await StartAsync(run, settings);
        sample?.Fill(server.Collector);
        run.Output.Write(Encoding.UTF8.GetBytes($"The dashboard is at {server.Address}\n" + (settings.IsReadOnly ? "" : $"""
            OTLP over HTTP is received at {server.Origin}/v1/traces
            OTLP over gRPC is received at {server.GrpcOrigin}

            """)));
        await Task.WhenAll(
            server.RunAsync(run.Cancellation), sample?.KeepFillingAsync(server.Collector, run.Cancellation) ?? Task.CompletedTask);
    }

    // Whoever has not asked for gRPC should not be kept from the dashboard by another receiver on its port.
    private async Task<LocalServer> StartAsync(Invocation run, ServerSettings settings)
    {
        if (await LocalServer.TryStartAsync(settings, run) is { } server)
        {
            return server;
        }

        if (run.Get(_grpcPort) is null && await LocalServer.TryStartAsync(settings with { GrpcPort = 0 }, run) is { } other)
        {
            run.Warn($"Port {UsualGrpcPort} is in use, so gRPC is received at {other.GrpcOrigin}.");
            return other;
        }

        int[] ports = [.. new[] { settings.Port, run.Get(_grpcPort) ?? 0 }.Where(port => port != 0)];
        throw new UsageException(
            $"Port {string.Join(" or ", ports)} is in use. Name another with --port or --grpc-port; 0 takes a free one.");
    }

    private JsonEngineOptions OptionsOf(Invocation run)
    {
        var options = _config.Load(run);
        options.LoggerFactory = new CollectorMessages(run);
        options.Output.BasePath = (run.Get(_directory), run.Get(_sample)) switch
        {
            (not null, true) => throw new UsageException("--sample takes the place of a directory. Give one or the other."),
            ("", _) => throw new UsageException("The directory's name is empty."),
            ({ } path, _) when File.Exists(path) => throw new UsageException($"{path} is a file. Name the directory that holds it."),
            ({ } path, _) => path,
            (null, false) when run.Get(_config) is null => throw new UsageException("Name a directory to show, or try --sample."),
            _ => options.Output.BasePath,
        };
        if (!run.Get(_sample) && !Directory.Exists(options.Output.BasePath))
        {
            run.Warn($"{options.Output.BasePath} does not exist yet.");
        }

        return options;
    }
}
