namespace JsonEngine.Arrow;

/// <summary>One node of a file's schema, which the footer lists depth first.</summary>
internal sealed record SchemaElement
{
    public string Name { get; init; } = "";

    /// <summary>Null for a group.</summary>
    public PhysicalType? Type { get; init; }

    public int FixedLength { get; init; }

    public Repetition Repetition { get; init; }

    public int ChildCount { get; init; }

    public Annotation Annotation { get; init; }

    public int Scale { get; init; }

    public static SchemaElement Read(ThriftReader thrift)
    {
        var element = new SchemaElement();
        foreach (var field in thrift.Fields())
        {
            element = field switch
            {
                (1, ThriftType.Int32) => element with { Type = (PhysicalType)thrift.Int32() },
                (2, ThriftType.Int32) => element with { FixedLength = thrift.Int32() },
                (3, ThriftType.Int32) => element with { Repetition = (Repetition)thrift.Int32() },
                (4, ThriftType.Binary) => element with { Name = thrift.Text() },
                (5, ThriftType.Int32) => element with { ChildCount = thrift.Int32() },
                (6, ThriftType.Int32) => element with { Annotation = OfConvertedType(thrift.Int32()) },
                (7, ThriftType.Int32) => element with { Scale = thrift.Int32() },
                (10, ThriftType.Struct) => element.WithLogicalType(thrift),
                _ => thrift.Skip(field.Type, element),
            };
        }

        return element.ChildCount > 0 ? element with { Type = null } : element;
    }

    /// <summary>Writes both forms of the annotations that we use, as old readers know only the converted type.</summary>
    public void Write(ThriftWriter thrift, bool isRoot)
    {
        (int? Converted, Action<ThriftWriter>? Logical) annotation = Annotation switch
        {
            Annotation.Text => (0, logical => logical.EmptyStruct(1)),
            Annotation.List => (3, logical => logical.EmptyStruct(3)),
            Annotation.Date => (6, logical => logical.EmptyStruct(6)),
            Annotation.Microseconds => (10, logical => UtcTimestamp(logical, unit: 2)),
            Annotation.Nanoseconds => (null, logical => UtcTimestamp(logical, unit: 3)),
            _ => (null, null),
        };
        thrift.Int32(1, (int?)Type).Int32(3, isRoot ? null : (int)Repetition).Text(4, Name).Int32(5, Type is null ? ChildCount : null)
            .Int32(6, annotation.Converted).Struct(10, annotation.Logical);

        static void UtcTimestamp(ThriftWriter logical, int unit) =>
            logical.Struct(8, timestamp => timestamp.Boolean(1, true).Struct(2, units => units.EmptyStruct(unit)));
    }

    // Signed integers and times of day are read as the integers that they are stored as, and BSON as bytes.
    private static Annotation OfConvertedType(int type) => type switch
    {
        0 or 4 => Annotation.Text,
        1 or 2 => Annotation.Map,
        3 => Annotation.List,
        5 => Annotation.Decimal,
        6 => Annotation.Date,
        9 => Annotation.Milliseconds,
        10 => Annotation.Microseconds,
        >= 11 and <= 14 => Annotation.Unsigned,
        19 => Annotation.Json,
        21 => Annotation.Interval,
        _ => Annotation.None,
    };

    // A union of structs. One that we do not know leaves the converted type in force.
    private SchemaElement WithLogicalType(ThriftReader thrift)
    {
        var element = this;
        foreach (var (id, type) in thrift.Fields())
        {
            element = element with
            {
                Annotation = id switch
                {
                    1 or 4 => Annotation.Text,
                    2 => Annotation.Map,
                    3 => Annotation.List,
                    5 => Annotation.Decimal,
                    6 => Annotation.Date,
                    11 => Annotation.AlwaysNull,
                    12 => Annotation.Json,
                    14 => Annotation.Uuid,
                    15 => Annotation.Float16,
                    _ => element.Annotation,
                },
            };
            element = type == ThriftType.Struct ? element.WithParameters(thrift, id) : thrift.Skip(type, element);
        }

        return element;
    }

    private SchemaElement WithParameters(ThriftReader thrift, int logicalType)
    {
        const int DecimalType = 5, TimestampType = 8, IntegerType = 10;
        var element = this;
        foreach (var (id, type) in thrift.Fields())
        {
            element = (logicalType, id, type) switch
            {
                (DecimalType, 1, ThriftType.Int32) => element with { Scale = thrift.Int32() },
                (TimestampType, 2, ThriftType.Struct) => element with { Annotation = ReadUnit(thrift) },
                (IntegerType, 2, ThriftType.False) => element with { Annotation = Annotation.Unsigned },
                _ => thrift.Skip(type, element),
            };
        }

        return element;
    }

    private static Annotation ReadUnit(ThriftReader thrift) =>
        thrift.Fields().Aggregate(Annotation.None, (_, unit) => thrift.Skip(unit.Type, unit.Id switch
        {
            1 => Annotation.Milliseconds,
            2 => Annotation.Microseconds,
            3 => Annotation.Nanoseconds,
            _ => Annotation.None,
        }));
}
