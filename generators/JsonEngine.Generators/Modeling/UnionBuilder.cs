using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Gives each case of one union its record.</summary>
internal sealed class UnionBuilder(ValueBuilder values, TypeRegistry types, FlatSchema flat, Discriminator discriminator, SchemaFile file)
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
        bool mayOverlap = flat.Choice is not null && discriminator.Cases.Any(other => other.TakesAnyTag);
        types[record.Reference] = record with
        {
            Union = union.Reference,
            UnionKey = discriminator.Key,
            Tag = @case.Tags is [var only] ? only : null,
            NeedsValidator = record.NeedsValidator
                || (mayOverlap && (flat.Choice!.Key == "oneOf" || flat.Choice.Children.Count < discriminator.Cases.Count)),
        };

        var tag = ObjectMembers.PropertySchema(@case.FlatSchema, discriminator.Key);
        bool mayLackTag = !ObjectMembers.RequiredOf(@case.FlatSchema).Contains(discriminator.Key) || tag.Types.HasFlag(JsonKinds.Null)
            || tag.HasHiddenNull;
        return new(record.Reference, [.. @case.Tags], @case.TakesAnyTag, mayLackTag);
    }

    private RecordModel RecordOf(UnionModel union, UnionCase @case, string ownIdentity)
    {
        string placeName = union.Name + (@case.Tags is [var tag, ..] ? Names.Member(tag) : "Other");
        if (union.IsReferenced)
        {
            return values.RecordOf(@case.FlatSchema, ownIdentity, types.Name(ownIdentity, @case.FlatSchema, placeName, file));
        }

        // A record has one base type and is one kind of event. Where it would need two, this union gets a copy.
        string identity = @case.FlatSchema.Identity;
        var known = types.Find(identity) as RecordModel;
        if (!@case.IsBare && known is { Union: null, TypeParameters.Count: 0, IsReferenced: false }
            && !(values.IsEvent(known) && values.IsEvent(union)))
        {
            return known;
        }

        return @case.IsBare || known is not null || types.IsReferenced(identity, @case.FlatSchema, file)
            ? values.RecordOf(@case.FlatSchema, ownIdentity, types.Name(flat.Of([]), placeName, file))
            : values.RecordOf(@case.FlatSchema, identity, types.Name(@case.FlatSchema, placeName, file));
    }
}
