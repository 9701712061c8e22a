using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace JsonEngine.Testing;

internal sealed record ToolResult(int ExitCode, string Output, string Error)
{
    /// <summary>The output of a run that must have succeeded, read as JSON.</summary>
    public JsonElement Json
    {
        get
        {
            Assert.True(ExitCode == 0, Error);
            return JsonElement.Parse(Output);
        }
    }
}

/// <summary>Runs the command as a user does: in a process of its own.</summary>
internal static class Tool
{
    public static ToolResult Run(params string[] arguments) => Pipe("", arguments);

    public static ToolResult Pipe(string input, params string[] arguments) => Finish(Start(arguments), input);

    public static Process Start(IEnumerable<string> arguments, params (string Name, string? Value)[] environment)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH")
            ?? "dotnet", [Path.Combine(AppContext.BaseDirectory, "JsonEngine.Cli.dll"), .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }

    public static ToolResult Finish(Process process, string input = "")
    {
        using (process)
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            {
                process.Kill();
                Assert.Fail("The command did not end.");
            }

            Assert.DoesNotContain("   at ", error.Result, StringComparison.Ordinal);
            return new ToolResult(process.ExitCode, output.Result, error.Result);
        }
    }
}
