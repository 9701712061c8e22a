using JsonEngine.Columns;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Grouping;

/// <summary>
/// Codes lists and JSON values by their JSON text. All present objects are alike: their fields are keys of their own.
/// </summary>
internal sealed class StructuredCoding(Expr key) : KeyCoding
{
    private readonly TextInterner _json = new();
    private readonly ChunkBuilder _values = new(ColumnOf(key).Field);

    public override ulong Limit => (ulong)_json.Count + 1;

    /// <summary>The column that says how the key's values are written as JSON.</summary>
    public static ColumnInfo ColumnOf(Expr key) => (key as ColumnRef)?.Column ?? new ColumnInfo(0, Fields.For(key, ""), null);

    protected override Chunk Decode(Span<ulong> codes)
    {
        var values = _values.Build();
        var builder = new ChunkBuilder(ColumnOf(key).Field);
        foreach (ulong code in codes)
        {
            if (code == 0)
            {
                builder.AddNull();
            }
            else
            {
                builder.Add(values, (int)code - 1);
            }
        }

        return builder.Build();
    }

    protected override void Begin(KeyCodes codes)
    {
        // The dictionary is for one thread at a time.
    }

    protected override void Complete(List<KeyCodes> wave)
    {
        using var json = new RowJson();
        var column = ColumnOf(key);
        foreach (var codes in wave)
        {
            var values = codes.Values;
            for (int i = 0; i < values.Length; i++)
            {
                int row = codes.Rows.RowAt(i), known = _json.Count;
                values[i] = codes.Chunk.IsNull(row) ? 0 : (uint)_json.Intern(json.Of(column, codes.Chunk, row)) + 1;
                if (_json.Count > known)
                {
                    _values.Add(codes.Chunk, row);
                }
            }
        }
    }
}
