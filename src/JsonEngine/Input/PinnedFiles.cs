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
                return new PrefixBytes(held, held.Length);
            }

            var source = file.Open();
            if (index >= _files!.Count - MaxHeld || file.OpenedEarly is not null || source.Length is not { } length)
            {
                return new PrefixBytes(_held[index] = source, source.Length);
            }

            var mark = _marks.TryGetValue(index, out var known) ? known : _marks[index] = FileMark.At(source.Read, length);
            if (mark.IsIn(source.Read, length))
            {
                return new PrefixBytes(source, mark.Offset) { OwnsSource = true };
            }

            source.Dispose();
            throw new InputException(file.Name, $"{file.Name} was rewritten while a query was reading it. Run the query again.");
        }
    }
}
