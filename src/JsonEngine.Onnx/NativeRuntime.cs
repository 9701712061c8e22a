using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace JsonEngine.Onnx;

/// <summary>Starts ONNX Runtime with its usage reports to Microsoft, which are on by default, switched off.</summary>
internal static partial class NativeRuntime
{
    private const string DisableTelemetry = "ORT_DISABLE_TELEMETRY";

    private static readonly Lazy<OrtEnv> Started = new(Start);

    public static void EnsureStarted()
    {
        try
        {
            _ = Started.Value;
        }
        catch (Exception exception)
            when (exception.GetBaseException() is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw new JsonEngineException(
                $"ONNX Runtime's native library for {RuntimeInformation.RuntimeIdentifier} could not be loaded. " +
                "It must lie beside the program.",
                exception);
        }
    }

    private static OrtEnv Start()
    {
        // A value that the user has set stands. On Unix, .NET keeps its own copy of the environment, which native code does not see.
        if (Environment.GetEnvironmentVariable(DisableTelemetry) is null)
        {
            Environment.SetEnvironmentVariable(DisableTelemetry, "1");
            _ = OperatingSystem.IsWindows() ? PutEnvironment(DisableTelemetry, "1") : SetEnvironment(DisableTelemetry, "1", overwrite: 1);
        }

        return OrtEnv.Instance();
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    [LibraryImport("ucrtbase", EntryPoint = "_putenv_s", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int PutEnvironment(string name, string value);
}
