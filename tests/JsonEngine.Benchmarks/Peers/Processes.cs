using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace JsonEngine.Benchmarks.Peers;

/// <summary>Runs what needs a process of its own: the Python peers, and JsonEngine from a cold start.</summary>
internal static class Processes
{
    // The system's own Python is where Debian puts NumPy and FAISS, whichever comes first on the path.
    private static readonly string[] Pythons = ["python3", "/usr/bin/python3", "python"];

    /// <summary>The JSON that a script prints, from the first Python that has the modules; null when none does.</summary>
    public static JsonElement? Python(string modules, string script, params string[] arguments)
    {
        (string, string?)[] fullSpeed = [("OPENBLAS_CORETYPE", null), ("OPENBLAS_L2_SIZE", null)];
        return Array.Find(Pythons, python => Succeeds(python, ["-c", $"import {modules}"])) is { } found
            ? JsonElement.Parse(Run(found, [Path.Combine(AppContext.BaseDirectory, "Peers", script), .. arguments], fullSpeed))
            : null;
    }

    /// <summary>The figures of a run of the Solo program: under the JIT, or the given native build.</summary>
    public static Dictionary<string, double> Solo(string? native, string[] arguments, params (string Name, string? Value)[] environment) =>
        Run(
            native ?? "dotnet",
            native is null ? [Path.Combine(AppContext.BaseDirectory, "JsonEngine.Benchmarks.Solo.dll"), .. arguments] : arguments,
            environment)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('\t'))
            .ToDictionary(parts => parts[0], parts => double.Parse(parts[1], CultureInfo.InvariantCulture));

    private static bool Succeeds(string program, string[] arguments)
    {
        try
        {
            Run(program, arguments, []);
            return true;
        }
        catch (Exception exception) when (exception is Win32Exception or InvalidOperationException)
        {
            return false;
        }
    }

    public static string Run(string program, string[] arguments, params (string Name, string? Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {error.Result}");
    }
}
