using System.Buffers;
using System.Diagnostics;
using System.Text;

namespace JsonEngine.Arrow;

/// <summary>Writes the fields of one struct in Thrift's compact protocol, in rising order of their numbers.</summary>
internal sealed class ThriftWriter
{
    private readonly IBufferWriter<byte> _output;
    private int _lastId;

    private ThriftWriter(IBufferWriter<byte> output) => _output = output;

    public static void Write(IBufferWriter<byte> output, Action<ThriftWriter> fields)
    {
        fields(new ThriftWriter(output));
        output.Write([(byte)ThriftType.End]);
    }

    public ThriftWriter Boolean(int id, bool value) => Head(id, value ? ThriftType.True : ThriftType.False);

    /// <summary>Like the other methods, it leaves out a field that has no value.</summary>
    public ThriftWriter Int32(int id, int? value) => Integer(id, ThriftType.Int32, value);

    public ThriftWriter Int64(int id, long? value) => Integer(id, ThriftType.Int64, value);

    public ThriftWriter Text(int id, string value) => Binary(id, Encoding.UTF8.GetBytes(value));

    public ThriftWriter Binary(int id, byte[]? value)
    {
        if (value is not null)
        {
            Head(id, ThriftType.Binary).WriteBinary(value);
        }

        return this;
    }

    public ThriftWriter Struct(int id, Action<ThriftWriter>? fields)
    {
        if (fields is not null)
        {
            Head(id, ThriftType.Struct);
            Write(_output, fields);
        }

        return this;
    }

    public ThriftWriter EmptyStruct(int id) => Struct(id, _ => { });

    public ThriftWriter Structs<T>(int id, IReadOnlyCollection<T> items, Action<ThriftWriter, T> fields) =>
        List(id, ThriftType.Struct, items, item => Write(_output, writer => fields(writer, item)));

    public ThriftWriter Int32s(int id, IReadOnlyCollection<int> items) =>
        List(id, ThriftType.Int32, items, item => Varint.WriteSigned(_output, item));

    public ThriftWriter Texts(int id, IReadOnlyCollection<string> items) =>
        List(id, ThriftType.Binary, items, item => WriteBinary(Encoding.UTF8.GetBytes(item)));

    private ThriftWriter Integer(int id, ThriftType type, long? value)
    {
        if (value is not null)
        {
            Head(id, type);
            Varint.WriteSigned(_output, value.Value);
        }

        return this;
    }

    private ThriftWriter List<T>(int id, ThriftType type, IReadOnlyCollection<T> items, Action<T> write)
    {
        Head(id, ThriftType.List);
        _output.Write([(byte)(Math.Min(items.Count, 15) << 4 | (int)type)]);
        if (items.Count >= 15)
        {
            Varint.Write(_output, (ulong)items.Count);
        }

        foreach (var item in items)
        {
            write(item);
        }

        return this;
    }

    private void WriteBinary(byte[] value)
    {
        Varint.Write(_output, (ulong)value.Length);
        _output.Write(value);
    }

    private ThriftWriter Head(int id, ThriftType type)
    {
        Debug.Assert(id - _lastId is > 0 and <= 15, "The short form holds the step from the field before.");
        _output.Write([(byte)((id - _lastId) << 4 | (int)type)]);
        _lastId = id;
        return this;
    }
}
