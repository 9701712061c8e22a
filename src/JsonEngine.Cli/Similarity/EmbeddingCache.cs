using System.Diagnostics;
using System.IO.Hashing;
using System.Text;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli.Similarity;

/// <summary>
/// Keeps the embeddings of one path's inputs under one model between runs. Trouble with the cache costs time, never the answer.
/// </summary>
internal sealed class EmbeddingCache(string? directory, string inputPath, OnnxEmbeddingGenerator model, Invocation run)
{
    private const int TextsPerStep = 128;

    private static readonly TimeSpan BetweenSaves = TimeSpan.FromSeconds(30);

    // Away from the data, which may be read-only or someone else's.
    private string? _file = inputPath == "-"
        ? null
        : Path.Combine(directory ?? Path.Combine(UserCacheDirectory(), "jsonengine", "similar"), FileNameOf(inputPath, model));

    /// <summary>An index of exactly these inputs. Only those that the cache lacks are embedded.</summary>
    public VectorIndex IndexOf(Dictionary<long, LoggedInput> inputs, int dimension)
    {
        var index = Load() ?? new IndexFlatCosine(dimension);
        bool isChanged = index.Remove([.. index.Ids().Where(id => !inputs.ContainsKey(id))]) > 0;

        // In order of length, so that little is spent on padding.
        long[] missing = [.. inputs.Keys.Where(id => !index.Contains(id)).OrderBy(id => inputs[id].Text.Length)];
        if (missing.Length > 0)
        {
            Messages.Plain($"Embedding new inputs: {missing.Length} of {inputs.Count}.");
        }

        var sinceSave = Stopwatch.StartNew();
        try
        {
            foreach (long[] ids in missing.Chunk(TextsPerStep))
            {
                var embeddings = model.GenerateAsync(ids.Select(id => inputs[id].Text), null, run.Cancellation).GetAwaiter().GetResult();
                index.Add([.. embeddings.SelectMany(embedding => embedding.Vector.ToArray())], ids);
                isChanged = true;
                if (sinceSave.Elapsed > BetweenSaves)
                {
                    Messages.Plain($"Still to embed: {inputs.Count - index.Count}.");
                    Save(index);
                    sinceSave.Restart();
                }
            }
        }
        finally
        {
            if (isChanged)
            {
                Save(index);
            }
        }

        return index;
    }

    private static string FileNameOf(string inputPath, OnnxEmbeddingGenerator model)
    {
        string key = $"{Path.TrimEndingDirectorySeparator(Path.GetFullPath(inputPath))}\n{model.Identity}";
        return $"{XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(key)):x32}.vectors";
    }

    private static string UserCacheDirectory()
    {
        static string Folder(Environment.SpecialFolder folder) =>
            Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
        return Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } configured ? configured
            : OperatingSystem.IsWindows() ? Folder(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Folder(Environment.SpecialFolder.UserProfile), OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
    }

    private VectorIndex? Load()
    {
        try
        {
            return File.Exists(_file) ? VectorIndex.Load(_file) : null;
        }
        catch (Exception exception) when (exception is JsonEngineException or IOException or UnauthorizedAccessException)
        {
            run.Warn($"Embedding everything again. {exception.Message}");
            return null;
        }
    }

    private void Save(VectorIndex index)
    {
        try
        {
            if (_file is not null)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(_file))!);
                index.Save(_file);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            run.Warn($"The embeddings cannot be kept for the next run; --cache names another place. {exception.Message}");
            _file = null;
        }
    }
}
