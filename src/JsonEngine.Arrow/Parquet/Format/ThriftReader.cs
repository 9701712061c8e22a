using System.Text;

namespace JsonEngine.Arrow;

internal enum ThriftType
{
    End,
    True,
    False,
    Byte,
    Int16,
    Int32,
    Int64,
    Double,
    Binary,
    List,
    Set,
    Map,
    Struct,
    Uuid,
}

/// <summary>
/// Reads Thrift's compact protocol, in which Parquet keeps its footer and page headers. Callers match a field by number and type
/// together, and skip the rest: some writers have used a number for something else.
/// </summary>
internal sealed class ThriftReader(ReadOnlyMemory<byte> bytes)
{
    private const int MaxDepth = 64;

    public int Position { get; private set; }

    /// <summary>The fields of the struct that starts here. Each must be read or skipped before the next.</summary>
    public IEnumerable<(int Id, ThriftType Type)> Fields()
    {
        for (int id = 0, head; (head = Take(1)[0]) != 0;)
        {
            id = head >> 4 == 0 ? Int32() : id + (head >> 4);
            yield return (id, (ThriftType)(head & 15));
        }
    }

    public int Int32() => checked((int)Int64());

    public long Int64() => Varint.Signed(Unsigned());

    public string Text() => Encoding.UTF8.GetString(Take(Count()));

    public List<T> Structs<T>(Func<ThriftReader, T> read)
    {
        List<T> items = [];
        for (int count = ListHead().Count; count > 0; count--)
        {
            items.Add(read(this));
        }

        return items;
    }

    /// <summary>Passes over a value, and gives back what is being read as it was.</summary>
    public T Skip<T>(ThriftType type, T unchanged)
    {
        Pass(type, depth: 0);
        return unchanged;
    }

    private void Pass(ThriftType type, int depth)
    {
        switch (depth < MaxDepth ? type : ThriftType.End)
        {
            case ThriftType.True or ThriftType.False:
                break;
            case ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64:
                Unsigned();
                break;
            case ThriftType.Byte or ThriftType.Double or ThriftType.Uuid or ThriftType.Binary:
                Take(type switch { ThriftType.Byte => 1, ThriftType.Double => 8, ThriftType.Uuid => 16, _ => Count() });
                break;
            case ThriftType.List or ThriftType.Set:
                for (var (count, items) = ListHead(); count > 0; count--)
                {
                    PassItem(items);
                }

                break;
            case ThriftType.Map:
                for (int count = Count(), types = count == 0 ? 0 : Take(1)[0]; count > 0; count--)
                {
                    PassItem((ThriftType)(types >> 4));
                    PassItem((ThriftType)(types & 15));
                }

                break;
            case ThriftType.Struct:
                foreach (var field in Fields())
                {
                    Pass(field.Type, depth + 1);
                }

                break;
            default:
                throw new InvalidDataException("Its metadata is malformed.");
        }

        // A field's boolean is part of its head, but an item's takes a byte.
        void PassItem(ThriftType item) => Pass(item is ThriftType.True or ThriftType.False ? ThriftType.Byte : item, depth + 1);
    }

    private (int Count, ThriftType Items) ListHead()
    {
        int head = Take(1)[0];
        return (head >> 4 == 15 ? Count() : head >> 4, (ThriftType)(head & 15));
    }

    private int Count() => checked((int)Unsigned());

    private ulong Unsigned()
    {
        var rest = bytes.Span[Position..];
        ulong value = Varint.Read(ref rest);
        Position = bytes.Length - rest.Length;
        return value;
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        var taken = count <= bytes.Length - Position
            ? bytes.Span.Slice(Position, count)
            : throw new InvalidDataException("Its metadata is cut short.");
        Position += count;
        return taken;
    }
}
