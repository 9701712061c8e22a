using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization.Metadata;

namespace JsonEngine.CompilerServices;

/// <summary>
/// A reusable buffer that generated records write compact UTF-8 JSON into. It keeps no state about nesting: every member and
/// item is written with a comma before it, and closing the object or array turns the first comma into the opening bracket.
/// Not thread-safe.
/// </summary>
/// <param name="payloads">Serializes payloads of the user's own types.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class EventWriter(IJsonTypeInfoResolver? payloads = null)
{
    private const int InitialCapacity = 1024;
    private const int RetainedCapacity = 1 << 20;

    [ThreadStatic]
    private static EventWriter? t_spare;

    private byte[] _buffer = new byte[InitialCapacity];
    private int _length;

    /// <summary>The number of bytes written.</summary>
    public int Length => _length;

    /// <summary>The bytes written, valid until the next write.</summary>
    public ReadOnlySpan<byte> WrittenSpan => _buffer.AsSpan(0, _length);

    internal IJsonTypeInfoResolver? Payloads { get; set; } = payloads;

    /// <summary>Writes JSON that is already encoded, such as a comma, a key and a colon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteRaw(ReadOnlySpan<byte> json)
    {
        json.CopyTo(Reserve(json.Length));
        _length += json.Length;
    }

    /// <summary>Writes JSON null.</summary>
    public void WriteNull() => WriteRaw("null"u8);

    /// <summary>Writes true or false.</summary>
    public void Write(bool value) => WriteRaw(value ? "true"u8 : "false"u8);

    /// <summary>Writes a record, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(IJsonRecord? value)
    {
        if (value is null)
        {
            WriteNull();
        }
        else
        {
            value.WriteTo(this);
        }
    }

    /// <summary>Closes the object whose members were written from <paramref name="start"/> on.</summary>
    public void EndObject(int start) => Enclose(start, (byte)'{', (byte)'}');

    /// <summary>Appends a record and a line feed. If that throws, the buffer is as it was.</summary>
    internal void WriteLine(IJsonRecord record)
    {
        int start = _length;
        try
        {
            record.WriteTo(this);
            WriteByte((byte)'\n');
        }
        catch
        {
            _length = start;
            throw;
        }
    }

    /// <summary>Forgets what was written after the first <paramref name="length"/> bytes.</summary>
    internal void Truncate(int length)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)length, (uint)_length, nameof(length));
        _length = length;
    }

    /// <summary>Forgets what was written, and lets go of a buffer that one huge event has grown.</summary>
    internal void Clear()
    {
        _length = 0;
        if (_buffer.Length > RetainedCapacity)
        {
            _buffer = new byte[InitialCapacity];
            _payloadWriter = null;
        }
    }

    /// <summary>Takes this thread's spare writer, or a new one when a payload's converter has come back in.</summary>
    internal static EventWriter Rent(IJsonTypeInfoResolver? payloads)
    {
        var writer = t_spare ?? new EventWriter();
        t_spare = null;
        writer.Payloads = payloads;
        return writer;
    }

    /// <summary>Gives a rented writer back. One that is never returned is simply collected.</summary>
    internal void Return()
    {
        Clear();
        Payloads = null;
        t_spare = this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteByte(byte value)
    {
        Reserve(1)[0] = value;
        _length++;
    }

    private void Enclose(int start, byte open, byte close)
    {
        if (_length == start)
        {
            _length += Reserve(1).Length;
        }

        _buffer[start] = open;
        WriteByte(close);
    }

    /// <summary>The next <paramref name="count"/> bytes of the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int count)
    {
        if (_buffer.Length - _length < count)
        {
            Grow(count);
        }

        return _buffer.AsSpan(_length, count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int count)
    {
        long needed = (long)_length + count;
        if (needed > Array.MaxLength)
        {
            throw new JsonEngineException("The event is too large: its JSON would pass 2 GB.");
        }

        Array.Resize(ref _buffer, (int)Math.Clamp(2L * _buffer.Length, needed, Array.MaxLength));
    }
}
