using System.Text;
using System.Text.Json;

namespace JsonEngine.ClickHouse.Http;

/// <summary>
/// Reads a reply in the JSONCompact format as it arrives. A server that fails after its first rows has already said 200 OK, and
/// a proxy can hide that it hung up. This format, unlike the binary ones, ends with a row count, which proves that a reply is whole.
/// </summary>
internal sealed class ReplyParser
{
    private byte[] _buffer = new byte[1 << 16];
    private int _filled;
    private JsonReaderState _state = new(new JsonReaderOptions { MaxDepth = 1024 });
    private string? _section;
    private long _rows;
    private long? _declaredRows;
    private string? _exception;
    private bool _isMalformed;

    public bool HasEnded { get; private set; }

    public bool HasFailed => _isMalformed || _exception is not null || (HasEnded && _declaredRows != _rows);

    /// <summary>What was not understood, which holds the server's message if it sent one.</summary>
    public string Remainder => _exception ?? Encoding.UTF8.GetString(_buffer, 0, _filled);

    /// <summary>Where the next bytes go.</summary>
    public Memory<byte> Space()
    {
        if (_filled > _buffer.Length / 2)
        {
            Array.Resize(ref _buffer, (int)Math.Min(2L * _buffer.Length, Array.MaxLength));
        }

        return _buffer.AsMemory(_filled);
    }

    /// <summary>Takes the bytes that were put in <see cref="Space"/>, and returns the rows that they complete.</summary>
    public List<JsonElement> Advance(int count)
    {
        _filled += count;
        List<JsonElement> rows = [];
        var sound = new Utf8JsonReader(_buffer.AsSpan(0, _filled), isFinalBlock: false, _state);
        try
        {
            for (var reader = sound; reader.Read() && TryTake(ref reader, rows);)
            {
                sound = reader;
            }
        }
        catch (JsonException)
        {
            _isMalformed = true;
        }

        _state = sound.CurrentState;
        _buffer.AsSpan((int)sound.BytesConsumed.._filled).CopyTo(_buffer);
        _filled -= (int)sound.BytesConsumed;
        _rows += rows.Count;
        return rows;
    }

    private bool TryTake(ref Utf8JsonReader reader, List<JsonElement> rows)
    {
        switch (reader.CurrentDepth, reader.TokenType, _section)
        {
            case (0, JsonTokenType.EndObject, _):
                HasEnded = true;
                break;
            case (1, JsonTokenType.PropertyName, _):
                _section = reader.GetString();
                break;
            case (1, JsonTokenType.Number, "rows"):
                _declaredRows = reader.TryGetInt64(out long declared) ? declared : null;
                break;
            case (1, JsonTokenType.String, "exception"):
                _exception = reader.GetString();
                break;
            case (2, JsonTokenType.StartArray, "data"):
                if (!JsonElement.TryParseValue(ref reader, out var row))
                {
                    return false;
                }

                rows.Add(row.Value);
                break;
        }

        return true;
    }
}
