using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>A part of an index under the schema of a scan. It gives just the chunks that parsing the block would. Thread-safe.</summary>
internal sealed class PartView : IBlockFinder
{
    private const int AlwaysMissing = -1;
    private const int NotStored = -2;

    private readonly PartFile _part;
    private readonly TableSchema _schema;

    /// <summary>For each column that the scan reads, its place among the part's.</summary>
    private readonly int[] _places;

    private PartView(PartFile part, ReadPlan plan, Func<ColumnInfo, ValueKinds> kindsOf)
    {
        (_part, _schema, _places) = (part, plan.Schema, new int[plan.Schema.Columns.Count]);
        Array.Fill(_places, NotStored);
        foreach (int column in plan.Columns!)
        {
            _places[column] = PlaceOf(_schema[column], kindsOf(_schema[column]));
        }
    }

    /// <summary>
    /// Null where the lines do not plainly fit the plan, so that only the parser can say what becomes of them. A plan that can widen
    /// must be told of the part's shape before its rows count.
    /// </summary>
    public static PartView? Of(PartFile part, ReadPlan plan)
    {
        if (plan.Shape is null)
        {
            var census = KeyCensus.Read(part.Header.Census);
            return census.Fits(plan.Schema.Fields) ? new(part, plan, column => Find(census, column)?.Kinds ?? ValueKinds.None) : null;
        }

        var shape = StoredShape.Read(part.Header.Shape);
        return plan.CanWiden || !plan.Shape.Copy().Add(shape) ? new(part, plan, column => KindsIn(shape, column)) : null;

        static KeyCensus? Find(KeyCensus root, ColumnInfo column) =>
            (column.Parent is null ? root : Find(root, column.Parent))?.Find(column.Field.Name);
    }

    /// <summary>Whether the part has these columns, as far as its header tells.</summary>
    public bool Has(IEnumerable<int> columns, int block) => columns.All(column =>
        _places[column] is var place and not NotStored && (place == AlwaysMissing || !_part.Header.Columns[place].TooLarge.Has(block)));

    /// <summary>Null unless all of the columns are stored and undamaged.</summary>
    public Segment? Read(IReadOnlySet<int> columns, int block)
    {
        if (!Has(columns, block))
        {
            return null;
        }

        var chunks = new Chunk?[_places.Length];
        foreach (int column in columns)
        {
            if ((chunks[column] = Read(column, block)) is null)
            {
                return null;
            }
        }

        return new Segment((int)_part.Header.Blocks[block].RowCount, chunks);
    }

    public Chunk? Read(int column, int block) => _places[column] switch
    {
        NotStored => null,
        AlwaysMissing => new NullChunk((int)_part.Header.Blocks[block].RowCount),
        int place => _part.ReadChunk(place, block) switch
        {
            NumericChunk seconds when IsInSeconds(column) => ToTicks(seconds),
            var chunk => chunk,
        },
    };

    public UInt128 Within(int column, Func<NumericChunk, bool> excludes)
    {
        if (_places[column] is < 0 and int none)
        {
            return none == AlwaysMissing ? 0 : UInt128.MaxValue;
        }

        var stored = _part.Header.Columns[_places[column]];
        if (stored.Filled == 0 || excludes(Spanning(stored.Bounds)))
        {
            return stored.TooLarge;
        }

        UInt128 blocks = stored.Filled | stored.TooLarge;
        foreach (var (block, entry) in (_part.EntriesOf(_places[column]) ?? []).Index())
        {
            blocks &= stored.Filled.Has(block) && excludes(Spanning(entry.Bounds)) ? ~(UInt128.One << block) : UInt128.MaxValue;
        }

        return blocks;

        NumericChunk Spanning(Bounds bounds) =>
            stored.Type == ColumnType.Number
                ? new NumericChunk<double>(
                    default, default, BitConverter.Int64BitsToDouble(bounds.Min), BitConverter.Int64BitsToDouble(bounds.Max))
            : IsInSeconds(column) ? new NumericChunk<long>(default, default, TicksOf(bounds.Min), TicksOf(bounds.Max))
            : new NumericChunk<long>(default, default, bounds.Min, bounds.Max);
    }

    public UInt128 Holding(int column, IReadOnlyList<byte[]> values) => _places[column] switch
    {
        AlwaysMissing => 0,
        NotStored => UInt128.MaxValue,
        int place => _part.BlocksHolding(place, values),
    };

    private static ValueKinds KindsIn(Shape root, ColumnInfo column)
    {
        return Find(column)?.Kinds ?? ValueKinds.None;

        Shape? Find(ColumnInfo place) => (place.Parent is null ? root : Find(place.Parent))?.Members.GetValueOrDefault(place.Field.Name);
    }

    private static long TicksOf(long seconds) => TimeText.UnixEpochTicks + (seconds * TimeSpan.TicksPerSecond);

    [MethodImpl(Hot.Path)]
    private static NumericChunk<long> ToTicks(NumericChunk seconds)
    {
        long[] ticks = GC.AllocateUninitializedArray<long>(seconds.Length);
        var ints = seconds is NumericChunk<int> { HasNulls: false } usual ? usual.Values.Span : [];
        for (int row = 0; row < ints.Length; row++)
        {
            ticks[row] = TicksOf(ints[row]);
        }

        for (int row = ints.Length; row < ticks.Length; row++)
        {
            ticks[row] = seconds.IsNull(row) ? 0 : TicksOf(seconds.GetInt64(row));
        }

        return NumericChunks.Wrap<long>(ticks, seconds.Validity);
    }

    private static bool Holds(ColumnType wanted, ColumnType stored) =>
        wanted == stored || (wanted, stored) is (ColumnType.Number, ColumnType.Integer);

    private bool IsInSeconds(int column) =>
        _schema[column].Type == ColumnType.Time && _part.Header.Columns[_places[column]].Type == ColumnType.Integer;

    private int PlaceOf(ColumnInfo column, ValueKinds kinds)
    {
        if (kinds == ValueKinds.None)
        {
            return AlwaysMissing;
        }

        string key = StoredShape.KeyOf(column);
        var columns = _part.Header.Columns;
        int place = 0;
        while (place < columns.Count && columns[place].Key != key)
        {
            place++;
        }

        bool isUsable = place < columns.Count && (column.Type, columns[place]) switch
        {
            (ColumnType.Json, var stored) => stored.Type == ColumnType.Text && (kinds & ~ValueKinds.Strings) == 0,
            (ColumnType.Time, { Type: ColumnType.Integer }) => column.Field.IsUnixTime,
            (ColumnType.List, var stored) =>
                stored.Type == ColumnType.List && column.Elements!.IsSingleValue && Holds(column.Elements[0].Type, stored.ElementType),
            var (wanted, stored) => Holds(wanted, stored.Type),
        };
        return isUsable ? place : NotStored;
    }
}
