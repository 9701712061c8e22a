using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>
/// The files of an input as the first pass found them, for every pass of one query. They are held open, which keeps their bytes
/// through a roll, compression, retention or an erasure. Disposing only closes them sooner than the garbage collector would.
/// </summary>
internal sealed class PinnedFiles(InputSet input) : IDisposable
{
    // Handles are limited. The newest files are those that change; older ones are opened for each pass, and checked.
    private const int MaxHeld = 256;

    private readonly Lock _gate = new();
    private readonly Dictionary<int, ByteSource> _held = [];
    private readonly Dictionary<int, FileMark> _marks = [];
    private InputFiles? _files;

    public IEnumerable<InputFile> Resolve(string? channel)
    {
        lock (_gate)
        {
            _files ??= input.Resolve(channel, isReadOnce: false);
            return _files.Select((file, index) => file with { Open = () => Open(file, index), OpenedEarly = null });
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _files?.Dispose();
            foreach (var source in _held.Values)
            {
                source.Dispose();
            }
        }
    }

    private PrefixBytes Open(InputFile file, int index)
    {
        lock (_gate)
        {
            if (_held.TryGetValue(index, out var held))
            {
                return !_marks.TryGetValue(index, out var first) || first.IsIn(held.Read, first.Offset)
                    ? new PrefixBytes(held, held.Length)
                    : throw Rewritten(file);
            }

            var source = file.Open();
            if (index >= _files!.Count - MaxHeld || file.OpenedEarly is not null || source.Length is not { } length)
            {
                return new PrefixBytes(Hold(source, index), source.Length);
            }

            var mark = _marks.TryGetValue(index, out var known) ? known : _marks[index] = FileMark.At(source.Read, length);
            if (mark.IsIn(source.Read, length))
            {
                return new PrefixBytes(source, mark.Offset) { OwnsSource = true };
            }

            source.Dispose();
            throw Rewritten(file);
        }
    }

    // Groups can hold a file until they are collected. The advisory lock that .NET takes would keep others from replacing it that long.
    private ByteSource Hold(ByteSource source, int index)
    {
        if (source is FileBytes { Length: { } length } file)
        {
            _marks[index] = FileMark.At(file.Read, length);
            _ = OperatingSystem.IsWindows() ? 0 : Libc.Flock(file.Handle, Libc.Unlock);
        }

        return _held[index] = source;
    }

    private static InputException Rewritten(InputFile file) =>
        new(file.Name, $"{file.Name} was rewritten while a query was reading it. Run the query again.");
}
