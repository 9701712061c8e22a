using JsonEngine.Cli.Terminal;
using JsonEngine.Collection;

namespace JsonEngine.Cli;

/// <summary>Keeps a command's output from taking the place of what a collector has stored, or is about to.</summary>
internal static class OutputGuard
{
    /// <exception cref="UsageException">The path is a collector's.</exception>
    public static void Check(string path)
    {
        if (!string.IsNullOrEmpty(path) && CollectorFiles.Include(path))
        {
            throw new UsageException($"{path} belongs to a collector, and writing it would destroy stored events. Write to another file.");
        }
    }
}
