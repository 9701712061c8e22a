using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.Extending;

/// <summary>
/// Feeds a store from a place of your own, such as a bucket or a database. A store that is opened on it with <c>From</c> holds the
/// rows in memory, and its <c>Refresh</c> reads them again.
/// </summary>
public abstract class JsonlSource : DataSource
{
    /// <summary>How the parts are read.</summary>
    public ReadOptions? Options { get; init; }

    /// <summary>
    /// The parts of the data in order, each with a name for messages and in any form that a file may have, compressed too.
    /// A part is opened when its turn comes, and is disposed afterwards.
    /// </summary>
    protected abstract IEnumerable<(string Name, Func<Stream> Open)> GetParts();

    internal sealed override StoreData Open(TableSchema? schema)
    {
        List<Part> parts = [.. GetParts().Select(part => new Part(part.Name, part.Open))];
        try
        {
            var loaded = StoreData.Load(InputSet.Concat(parts.Select(part => InputSet.FromStream(part, part.Name))), schema, Options);
            return new(loaded.Engine, () => loaded.Report, () => Open(schema));
        }
        finally
        {
            parts.ForEach(part => part.End());
        }
    }

    private sealed class Part(string name, Func<Stream> open) : ForwardStream
    {
        private Stream? _opened;

        public string Name => name;

        public override int Read(Span<byte> buffer)
        {
            int count = (_opened ??= open()).Read(buffer);
            if (count == 0 && !buffer.IsEmpty)
            {
                End();
            }

            return count;
        }

        public void End()
        {
            _opened?.Dispose();
            _opened = Null;
        }
    }
}
