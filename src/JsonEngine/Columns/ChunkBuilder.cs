using System.Text;
using JsonEngine.CompilerServices;

namespace JsonEngine.Columns;

/// <summary>Makes a chunk a value at a time, for results and reordered rows. Loading has its own, faster, path.</summary>
internal sealed class ChunkBuilder(Field field)
{
    private readonly RowCopier? _elements = field.Type == ColumnType.List ? new(new TableSchema("", field.Children)) : null;
    private ulong[] _validity = [];
    private ulong[] _embedded = [];
    private long[] _integers = [];
    private double[] _numbers = [];
    private byte[] _bytes = [];
    private int[] _offsets = [0];
    private int _count;

    public ChunkBuilder(ColumnType type)
        : this(new Field("", type))
    {
    }

    public void Add(Chunk source, int row)
    {
        switch (source.IsNull(row) ? null : source)
        {
            case NumericChunk numbers when field.Type == ColumnType.Number:
                Add(numbers.GetDouble(row));
                break;
            case NumericChunk numbers:
                Add(numbers.GetInt64(row));
                break;
            case TextChunk texts:
                Add(texts.GetUtf8(row), texts.IsEmbedded(row));
                break;
            case ListChunk list:
                for (int element = list.Offsets.Span[row]; element < list.Offsets.Span[row + 1]; element++)
                {
                    _elements!.Add(list.Elements, element);
                }

                EndRange(_elements!.RowCount, isPresent: true);
                break;
            case ObjectChunk:
                EndRow(isPresent: true);
                break;
            default:
                AddNull();
                break;
        }
    }

    /// <summary>Adds an integer, a boolean as 0 or 1, or a time as ticks.</summary>
    public void Add(long? value)
    {
        Growth.Ensure(ref _integers, _count + 1);
        _integers[_count] = value.GetValueOrDefault();
        EndRow(value.HasValue);
    }

    public void Add(double? value)
    {
        Growth.Ensure(ref _numbers, _count + 1);
        _numbers[_count] = value.GetValueOrDefault();
        EndRow(value.HasValue);
    }

    public void Add(string? text)
    {
        if (text is null)
        {
            AddNull();
        }
        else
        {
            Add(Encoding.UTF8.GetBytes(text), isEmbedded: false);
        }
    }

    public void Add(ReadOnlySpan<byte> utf8, bool isEmbedded)
    {
        int start = _offsets[_count];
        Growth.Ensure(ref _bytes, (long)start + utf8.Length);
        utf8.CopyTo(_bytes.AsSpan(start));
        if (isEmbedded)
        {
            Growth.Ensure(ref _embedded, Bits.WordsFor(_count + 1));
            Bits.Set(_embedded, _count);
        }

        EndRange(start + utf8.Length, isPresent: true);
    }

    public void AddNull()
    {
        switch (field.Type)
        {
            case ColumnType.Number:
                Add((double?)null);
                break;
            case ColumnType.Text or ColumnType.Json or ColumnType.List:
                EndRange(_offsets[_count], isPresent: false);
                break;
            default:
                Add((long?)null);
                break;
        }
    }

    public Chunk Build()
    {
        int words = Bits.WordsFor(_count);
        ReadOnlyMemory<ulong> validity = Bits.Count(_validity) == _count ? default : _validity.AsMemory(0, words);
        Array.Resize(ref _embedded, _embedded.Length == 0 ? 0 : words);
        return field.Type switch
        {
            ColumnType.Number => NumericChunks.Wrap<double>(_numbers.AsMemory(0, _count), validity),
            ColumnType.Text or ColumnType.Json => new TextChunk(new TextPool(_bytes, _offsets.AsMemory(0, _count + 1)), null, validity)
            {
                Embedded = _embedded,
            },
            ColumnType.List => new ListChunk(_offsets.AsMemory(0, _count + 1), _elements!.Build(), validity),
            ColumnType.Object => new ObjectChunk(_count, validity),
            _ => NumericChunks.Narrow<long>(_integers.AsSpan(0, _count), validity),
        };
    }

    private void EndRange(int end, bool isPresent)
    {
        Growth.Ensure(ref _offsets, _count + 2);
        _offsets[_count + 1] = end;
        EndRow(isPresent);
    }

    private void EndRow(bool isPresent)
    {
        Growth.Ensure(ref _validity, Bits.WordsFor(_count + 1));
        if (isPresent)
        {
            Bits.Set(_validity, _count);
        }

        _count++;
    }
}
