using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Gives each case of one union its record.</summary>
internal sealed class UnionBuilder(ValueBuilder values, TypeRegistry types, Shape shape, Discriminator discriminator, SchemaFile file)
{
    public UnionModel Fill(UnionModel union) => union with
    {
        Key = discriminator.Key,
        Cases = [.. discriminator.Cases.Select((@case, index) => AddCase(union, @case, $"case {index} of {discriminator.Identity}"))],
    };

    private CaseModel AddCase(UnionModel union, UnionCase @case, string ownIdentity)
    {
        var record = RecordOf(union, @case, ownIdentity);
        types.Alias(ownIdentity, record);

        // A case that is valid by itself may still break oneOf, by fitting one that takes any tag as well.
        bool mayOverlap = shape.Choice is not null && discriminator.Cases.Any(other => other.TakesAnyTag);
        types[record.Reference] = record with
        {
            Union = union.Reference,
            UnionKey = discriminator.Key,
            Tag = @case.Tags is [var only] ? only : null,
            NeedsValidator = record.NeedsValidator
                || (mayOverlap && (shape.Choice!.Key == "oneOf" || shape.Choice.Children.Count < discriminator.Cases.Count)),
        };

        var tag = ObjectMembers.PropertyShape(@case.Shape, discriminator.Key);
        bool mayLackTag = !ObjectMembers.RequiredOf(@case.Shape).Contains(discriminator.Key) || tag.Types.HasFlag(JsonKinds.Null)
            || tag.HasHiddenNull;
        return new(record.Reference, [.. @case.Tags], @case.TakesAnyTag, mayLackTag);
    }

    private RecordModel RecordOf(UnionModel union, UnionCase @case, string ownIdentity)
    {
        string placeName = union.Name + (@case.Tags is [var tag, ..] ? Names.Member(tag) : "Other");
        if (union.IsReferenced)
        {
            return values.RecordOf(@case.Shape, ownIdentity, types.Name(ownIdentity, @case.Shape, placeName, file));
        }

        // A record has one base type and is one kind of event. Where it would need two, this union gets a copy.
        string identity = @case.Shape.Identity;
        var known = types.Find(identity) as RecordModel;
        if (!@case.IsBare && known is { Union: null, TypeParameters.Count: 0, IsReferenced: false }
            && !(values.IsEvent(known) && values.IsEvent(union)))
        {
            return known;
        }

        return @case.IsBare || known is not null || types.IsReferenced(identity, @case.Shape, file)
            ? values.RecordOf(@case.Shape, ownIdentity, types.Name(shape.Of([]), placeName, file))
            : values.RecordOf(@case.Shape, identity, types.Name(@case.Shape, placeName, file));
    }
}
