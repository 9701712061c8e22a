using System.Collections.Concurrent;
using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>One file or stream of an <see cref="InputSet"/>, as a pass finds it.</summary>
/// <param name="Name">The path, or the stream's name.</param>
/// <param name="Length">Its size, for progress; null for a pipe.</param>
/// <param name="Open">Opens it. A pass does so when it gets there, so a thousand files need no thousand handles.</param>
internal sealed record InputFile(string Name, long? Length, Func<ByteSource> Open)
{
    /// <summary>The source, where it had to be opened ahead of its turn.</summary>
    public ByteSource? OpenedEarly { get; init; }

    /// <summary>For whole lines cut from a JSONL file, the number of the first.</summary>
    public long? FirstLine { get; init; }
}

/// <summary>What to read: files, directories, patterns and streams, in order. Paths are looked up anew for each pass.</summary>
internal sealed class InputSet
{
    private readonly IReadOnlyList<Part> _parts;

    private InputSet(IReadOnlyList<Part> parts) => _parts = parts;

    public string Description =>
        string.Join(", ", _parts.Take(3).Select(part => part.Name)) + (_parts.Count > 3 ? $" and {_parts.Count - 3} more" : "");

    public static InputSet FromPaths(IEnumerable<string> paths)
    {
        List<Part> parts = [.. paths.Select(path => new PathPart(path))];
        return parts.Count > 0 ? new InputSet(parts) : throw new ArgumentException("At least one path is needed.", nameof(paths));
    }

    /// <summary>Reads a stream from its current position, and leaves it open.</summary>
    public static InputSet FromStream(Stream stream, string name) => new([new StreamPart(stream, name)]);

    public static InputSet FromBytes(ReadOnlyMemory<byte> bytes, string name) => new([new BytesPart(bytes, name)]);

    /// <summary>
    /// Whole lines from the middle of a JSONL file. Their encoding and layout are not guessed, as a few lines say too little.
    /// </summary>
    public static InputSet FromLines(ReadOnlyMemory<byte> lines, string name, long firstLine) =>
        new([new BytesPart(lines, name, firstLine)]);

    public static InputSet Concat(IEnumerable<InputSet> sets) => new([.. sets.SelectMany(set => set._parts)]);

    /// <summary>The same input with its extent fixed by the next pass, and what holds it. One that is fixed stays as it is.</summary>
    public InputSet Pin(out IDisposable? hold)
    {
        var files = _parts is [PinnedPart] ? null : new PinnedFiles(this);
        hold = files;
        return files is null ? this : new([new PinnedPart(files, Description)]);
    }

    /// <summary>Finds the files as they are now.</summary>
    /// <param name="channel">The file that stands for a directory, such as <c>events.jsonl</c>; null for whatever it holds.</param>
    /// <param name="isReadOnce">Whether a pipe need not be kept for another pass.</param>
    public InputFiles Resolve(string? channel, bool isReadOnce)
    {
        var files = new InputFiles();
        try
        {
            foreach (var part in _parts)
            {
                files.AddRange(part.Resolve(channel, isReadOnce));
            }

            return files;
        }
        catch
        {
            files.Dispose();
            throw;
        }
    }

    private abstract class Part(string name)
    {
        public string Name => name;

        public abstract IEnumerable<InputFile> Resolve(string? channel, bool isReadOnce);
    }

    private sealed class PinnedPart(PinnedFiles files, string name) : Part(name)
    {
        public override IEnumerable<InputFile> Resolve(string? channel, bool isReadOnce) => files.Resolve(channel);
    }

    private sealed class BytesPart(ReadOnlyMemory<byte> bytes, string name, long? firstLine = null) : Part(name)
    {
        public override IEnumerable<InputFile> Resolve(string? channel, bool isReadOnce) =>
            [new(Name, bytes.Length, () => new MemoryBytes(bytes)) { FirstLine = firstLine }];
    }

    private sealed class StreamPart(Stream stream, string name) : Part(name)
    {
        private readonly long? _origin = stream.CanSeek ? stream.Position : null;
        private PipeBytes? _pipe;

        public override IEnumerable<InputFile> Resolve(string? channel, bool isReadOnce)
        {
            ByteSource source = _origin is { } origin
                ? new SeekableBytes(stream, origin)
                : LazyInitializer.EnsureInitialized(ref _pipe, () => new PipeBytes(stream, Name, isSpooled: !isReadOnce));
            return [new(Name, source.Length, () => source)];
        }
    }

    private sealed class PathPart(string path) : Part(string.IsNullOrEmpty(path) ? throw new ArgumentException("A path is empty.") : path)
    {
        // A named pipe, such as a shell's <(command), gives its bytes once however often it is opened.
        private readonly ConcurrentDictionary<string, PipeBytes> _pipes = [];

        public override IEnumerable<InputFile> Resolve(string? channel, bool isReadOnce)
        {
            while (true)
            {
                var paths = InputPaths.Expand(Name, channel);
                if (paths.Count == 0 || !Directory.Exists(Name))
                {
                    return paths.Select(found => Describe(found, isReadOnce));
                }

                // A collector may roll its active file at any moment. Holding it open, and then finding the same files
                // again, proves that the list misses none.
                var active = TryOpen(paths[^1], isReadOnce);
                if (active is not null && paths.SequenceEqual(InputPaths.Expand(Name, channel)))
                {
                    var last = new InputFile(paths[^1], active.Length, () => active) { OpenedEarly = active };
                    return paths.SkipLast(1).Select(found => Describe(found, isReadOnce)).Select(UnlessDeleted).Append(last);
                }

                active?.Dispose();
            }
        }

        // Retention may take a rolled file between the listing and its turn.
        private static InputFile UnlessDeleted(InputFile file) => file with
        {
            Open = () =>
            {
                try
                {
                    return file.Open();
                }
                catch (FileNotFoundException) when (RolledFile.Parse(file.Name) is not null && new FileInfo(file.Name).LinkTarget is null)
                {
                    return new MemoryBytes(default);
                }
            },
        };

        private InputFile Describe(string file, bool isReadOnce) =>
            new(file, new FileInfo(file) is { Exists: true, LinkTarget: null } info ? info.Length : null, () => Open(file, isReadOnce));

        private ByteSource? TryOpen(string file, bool isReadOnce)
        {
            try
            {
                return Open(file, isReadOnce);
            }
            catch (FileNotFoundException) when (new FileInfo(file).LinkTarget is null)
            {
                return null;
            }
        }

        private ByteSource Open(string file, bool isReadOnce)
        {
            if (_pipes.TryGetValue(file, out var known))
            {
                return known;
            }

            // A rolled file may have been compressed since it was listed.
            var handle = Disk.OpenIfPresent(file) ?? RolledFile.Parse(file)?.Open()
                ?? throw new FileNotFoundException($"{file} does not exist.", file);
            var stream = new FileStream(handle, FileAccess.Read, bufferSize: 0);
            return stream.CanSeek ? new FileBytes(stream) : _pipes.GetOrAdd(file, new PipeBytes(stream, file, isSpooled: !isReadOnce));
        }
    }
}

/// <summary>The files of one pass.</summary>
internal sealed class InputFiles : List<InputFile>, IDisposable
{
    public long? TotalBytes => this.Aggregate((long?)0, (total, file) => total + file.Length);

    public void Dispose() => ForEach(file => file.OpenedEarly?.Dispose());
}
