using System.Text;

namespace JsonEngine.Columns;

/// <summary>Text or JSON values: codes into a dictionary when they repeat, otherwise one pool entry a row.</summary>
internal sealed class TextChunk(TextPool pool, NumericChunk? codes, ReadOnlyMemory<ulong> validity)
    : Chunk(codes?.Length ?? pool.Count, validity)
{
    private string?[]? _decoded;

    /// <summary>With <see cref="Codes"/>, at least one entry and no two alike; without, an entry a row, empty where missing.</summary>
    public TextPool Pool { get; } = pool;

    /// <summary>Each row's entry, as byte, ushort or int, with this chunk's validity.</summary>
    public NumericChunk? Codes { get; } = codes;

    /// <summary>In a JSON column, the rows whose text is JSON, not the content of a string. Empty when there are none.</summary>
    public ReadOnlyMemory<ulong> Embedded { get; init; }

    public bool IsEmbedded(int row) => !Embedded.IsEmpty && Bits.Get(Embedded.Span, row);

    public ReadOnlySpan<byte> GetUtf8(int row) => Pool[Codes is null ? row : (int)Codes.GetInt64(row)];

    /// <summary>A row's text, or null where it is missing.</summary>
    public string? GetString(int row) => _decoded is { } decoded ? decoded[row]
        : IsNull(row) ? null
        : Codes is null ? Encoding.UTF8.GetString(Pool[row])
        : Pool.GetSharedString((int)Codes.GetInt64(row));

    /// <summary>Every row's text. From then on <see cref="GetString"/> gives these very strings, so this is for group keys only.</summary>
    public string?[] DecodeAll()
    {
        if (_decoded is null)
        {
            var decoded = new string?[Length];
            for (int row = 0; row < decoded.Length; row++)
            {
                decoded[row] = GetString(row);
            }

            Interlocked.CompareExchange(ref _decoded, decoded, null);
        }

        return _decoded;
    }
}
