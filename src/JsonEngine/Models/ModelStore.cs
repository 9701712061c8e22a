using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using JsonEngine.Models;
using JsonEngine.Storage;

namespace JsonEngine;

/// <summary>A directory of named models, saved atomically and loaded with their hash checked. Threads and processes may share it.</summary>
/// <remarks>
/// A model is a file of bytes named after their hash, and a manifest that points to it. Replacing the manifest is the one step that
/// switches from the old model to the new, so a save that fails at any point leaves the old one whole.
/// </remarks>
public sealed class ModelStore
{
    private const string LimitVariable = "JSON_ENGINE_MAX_MODEL_BYTES";
    private const long DefaultMaxBytes = 200_000_000;

    private readonly string _directory;

    /// <summary>Uses a directory, usually <c>models</c> in the output directory. The first save creates it.</summary>
    /// <exception cref="JsonEngineException"><c>JSON_ENGINE_MAX_MODEL_BYTES</c> is not a positive whole number.</exception>
    public ModelStore(string directory)
    {
        ArgumentException.ThrowIfNullOrEmpty(directory);
        _directory = Path.GetFullPath(directory);
    }

    /// <summary>
    /// The size of the largest model that may be saved or loaded: <c>JSON_ENGINE_MAX_MODEL_BYTES</c>, or else 200,000,000.
    /// </summary>
    public long MaxModelBytes { get; init; } = ConfiguredMaxBytes();

    /// <summary>The clock for <see cref="ModelInfo.SavedAt"/>.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>Saves a model, in place of any of the same name. A name may hold any characters: it is never used as a path.</summary>
    /// <exception cref="JsonEngineException">The model is larger than <see cref="MaxModelBytes"/>.</exception>
    public ModelInfo Save(string name, byte[] model, IReadOnlyDictionary<string, string>? metadata = null) =>
        Save(name, new MemoryStream(model, writable: false), metadata);

    /// <summary>Saves the rest of a stream as a model, in place of any of the same name. It reads no more than the limit allows.</summary>
    /// <exception cref="JsonEngineException">The model is larger than <see cref="MaxModelBytes"/>.</exception>
    public ModelInfo Save(string name, Stream model, IReadOnlyDictionary<string, string>? metadata = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        string manifest = ManifestPathOf(name);
        RequireWithinLimit(name, model.CanSeek ? model.Length - model.Position : 0);

        using IDisposable onlySaver = SavingLockOf(manifest).Acquire(CancellationToken.None);
        PendingFile.DeleteAbandoned(manifest);
        using var file = new PendingFile(manifest, Disk.Real);
        var info = new ModelInfo
        {
            Name = name,
            Sha256 = CopyAndHash(name, model, file.Stream),
            Size = file.Stream.Length,
            SavedAt = TimeProvider.GetUtcNow(),
            Metadata = metadata?.ToDictionary() ?? [],
        };
        file.Commit(BytesPathOf(manifest, info));

        using IDisposable noReaders = FileLock.Of(manifest).Acquire();
        ModelManifest.Write(manifest, info);
        DeleteBytesOf(manifest, except: BytesPathOf(manifest, info));
        return info;
    }

    /// <summary>The stored models, by name.</summary>
    public IReadOnlyList<ModelInfo> List()
    {
        string[] manifests = Directory.Exists(_directory) ? Directory.GetFiles(_directory, "*.model.json") : [];
        return [.. manifests.Select(ModelManifest.Read).OfType<ModelInfo>().OrderBy(model => model.Name, StringComparer.Ordinal)];
    }

    /// <summary>The model of that name, or null.</summary>
    public ModelInfo? Find(string name) => ModelManifest.Read(ManifestPathOf(name));

    /// <summary>Reads a model's bytes.</summary>
    /// <exception cref="JsonEngineException">There is no such model, it is over the limit, or its bytes do not have their hash.</exception>
    public byte[] Load(string name)
    {
        string manifest = ManifestPathOf(name);
        using IDisposable? noSwitch = FileLock.Of(manifest).AcquireForReading();
        ModelInfo info = ModelManifest.Read(manifest)
            ?? throw new JsonEngineException($"There is no model named '{name}' in {_directory}.");
        RequireWithinLimit(name, info.Size);

        var file = new FileInfo(BytesPathOf(manifest, info));
        byte[]? bytes = file.Exists && file.Length == info.Size ? File.ReadAllBytes(file.FullName) : null;
        return bytes is not null && Convert.ToHexStringLower(SHA256.HashData(bytes)) == info.Sha256
            ? bytes
            : throw new JsonEngineException($"The model '{name}' is damaged: {file.FullName} is missing or has the wrong SHA-256 hash.");
    }

    /// <summary>Deletes a model, and returns whether there was one.</summary>
    public bool Delete(string name)
    {
        string manifest = ManifestPathOf(name);
        if (!File.Exists(manifest))
        {
            return false;
        }

        using IDisposable onlySaver = SavingLockOf(manifest).Acquire(CancellationToken.None);
        using IDisposable noReaders = FileLock.Of(manifest).Acquire();
        File.Delete(manifest);
        Disk.Real.SyncDirectory(_directory);
        DeleteBytesOf(manifest, except: null);
        return true;
    }

    internal static long ConfiguredMaxBytes() => ParseLimit(Environment.GetEnvironmentVariable(LimitVariable));

    internal static long ParseLimit(string? text) =>
        string.IsNullOrWhiteSpace(text) ? DefaultMaxBytes
        : long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long limit) && limit > 0 ? limit
        : throw new JsonEngineException($"{LimitVariable} must be a positive whole number of bytes, not '{text}'.");

    private static FileLock SavingLockOf(string manifest) => new(StateDirectory.PathFor(manifest, "saving.lock"));

    private static string BytesPathOf(string manifest, ModelInfo info) => Path.ChangeExtension(manifest, $"{info.Sha256[..16]}.bin");

    /// <summary>A readable part that is safe on every file system, and a hash that keeps different names apart.</summary>
    private string ManifestPathOf(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        string readable = string.Concat(name.Take(40).Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '_'));
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 8);
        return Path.Combine(_directory, $"{readable}-{hash}.model.json");
    }

    private string CopyAndHash(string name, Stream model, Stream output)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[1 << 16];
        while (model.Read(buffer) is > 0 and int count)
        {
            RequireWithinLimit(name, output.Position + count);
            hash.AppendData(buffer, 0, count);
            output.Write(buffer, 0, count);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private void DeleteBytesOf(string manifest, string? except)
    {
        string pattern = Path.ChangeExtension(Path.GetFileName(manifest), "*.bin");
        foreach (string path in Directory.GetFiles(_directory, pattern).Where(path => path != except))
        {
            File.Delete(path);
        }
    }

    private void RequireWithinLimit(string name, long size) => RequireWithinLimit(name, size, MaxModelBytes);

    internal static void RequireWithinLimit(string name, long size, long limit)
    {
        if (size > limit)
        {
            throw new JsonEngineException(FormattableString.Invariant(
                $"The model '{name}' is larger than the limit of {limit:N0} bytes. {LimitVariable} changes the limit."));
        }
    }
}
