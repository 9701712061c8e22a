using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// Identifies lists and JSON values by their JSON text. All present objects are alike: their fields are keys of their own.
/// </summary>
internal sealed class StructuredKeys(ColumnInfo column) : KeyDictionary
{
    private readonly TextInterner _json = new();
    private readonly ChunkBuilder _values = new(column.Field);

    public override int IdLimit => _json.Count + 1;

    public override Chunk Decode(ReadOnlySpan<int> ids)
    {
        var values = _values.Build();
        var builder = new ChunkBuilder(column.Field);
        foreach (int id in ids)
        {
            if (id == 0)
            {
                builder.AddNull();
            }
            else
            {
                builder.Add(values, id - 1);
            }
        }

        return builder.Build();
    }

    protected override void Identify(Chunk chunk, Selection rows, Span<int> ids, Scratch scratch)
    {
        using var json = new RowJson();
        for (int i = 0; i < ids.Length; i++)
        {
            int row = rows.RowAt(i), known = _json.Count;
            ids[i] = chunk.IsNull(row) ? 0 : _json.Intern(json.Of(column, chunk, row)) + 1;
            if (_json.Count > known)
            {
                _values.Add(chunk, row);
            }
        }
    }
}
