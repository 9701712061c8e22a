using System.Diagnostics;
using System.Runtime.InteropServices;

namespace JsonEngine.Tests.Storage;

/// <summary>A run of JsonEngine.TestProcess.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;

    public ChildProcess(string[] arguments, params (string Name, string Value)[] environment)
    {
        string root = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        string program = Path.Combine(AppContext.BaseDirectory, "JsonEngine.TestProcess.dll");
        var start = new ProcessStartInfo(Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"), [program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // A killed runtime would leave its diagnostic pipes in the temporary directory.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
        };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
    }

    public async Task<string> ReadLineAsync(int skip = 0)
    {
        string line = await _process.StandardOutput.ReadLineAsync().WaitAsync(Patience)
            ?? throw new InvalidOperationException($"The child ended: {await _process.StandardError.ReadToEndAsync()}");
        return skip == 0 ? line : await ReadLineAsync(skip - 1);
    }

    public void Kill() => _process.Kill();

    public void Terminate()
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -TERM {_process.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Waits for the end, and returns the whole lines not read yet.</summary>
    public async Task<(int ExitCode, string[] Lines, string Errors)> WaitAsync()
    {
        Task<string> errors = _process.StandardError.ReadToEndAsync();
        string output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return (_process.ExitCode, output.Split(Environment.NewLine)[..^1], await errors);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
