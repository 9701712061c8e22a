using System.Diagnostics;

namespace JsonEngine.Cli.Tests;

/// <summary>The serve command on free ports.</summary>
internal sealed class Served : IDisposable
{
    // What the sample writes would otherwise outlast the kill.
    private readonly TempDirectory _temp = new();
    private readonly Process _process;

    public Served(params string[] arguments)
    {
        _process = Tool.Start(["serve", .. arguments, "--port", "0", "--grpc-port", "0"], ("TMPDIR", _temp.Path));
        string line = _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(_process.StandardError.ReadToEnd());
        Address = new Uri(line.Split(' ')[^1]);
    }

    /// <summary>The address that it printed, with the token.</summary>
    public Uri Address { get; }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _temp.Dispose();
    }
}
