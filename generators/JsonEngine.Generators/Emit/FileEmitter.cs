using JsonEngine.Generators.Model;

namespace JsonEngine.Generators.Emit;

/// <summary>Writes the C# files of one schema: its types, its serializer context, and its columns with its store.</summary>
internal static class FileEmitter
{
    public static void Emit(FileModel file, Action<string, string> addSource)
    {
        foreach (var types in file.Types.Where(type => type is EnumModel or { IsReferenced: false })
            .GroupBy(type => type.ViewNamespace ?? type.Namespace))
        {
            Add(types.Key, "", code =>
            {
                foreach (var type in types)
                {
                    EmitType(code, type, file.Event?.Type.Reference == type.Reference ? file.Event : null);
                }
            });
        }

        if (file.HasContext)
        {
            Add(file.Namespace, "JsonContext", code => ContextEmitter.Emit(code, file));
        }

        foreach (var views in file.Views.GroupBy(view => view.Type.ViewNamespace ?? view.Type.Namespace))
        {
            Add(views.Key, "Store", code =>
            {
                if (file.Event is not null && views.Key == file.Namespace)
                {
                    StoreEmitter.Emit(code, file.Event);
                }

                foreach (var view in views)
                {
                    ColumnsEmitter.Emit(code, view);
                    RowEmitter.Emit(code, view);
                }
            });
        }

        void Add(string @namespace, string suffix, Action<CodeWriter> emit)
        {
            var code = new CodeWriter();
            emit(code);
            string below = @namespace == file.Namespace ? "" : $".{@namespace}";
            addSource($"{file.Namespace}.{file.Name}{suffix}{below}.g.cs".TrimStart('.'), code.ToFile(@namespace));
        }
    }

    private static void EmitType(CodeWriter code, TypeModel type, EventModel? @event)
    {
        switch (type)
        {
            case RecordModel record:
                RecordEmitter.Emit(code, record, @event);
                break;
            case UnionModel union:
                UnionEmitter.Emit(code, union, @event);
                break;
            case EnumModel @enum:
                EnumEmitter.Emit(code, @enum);
                break;
        }
    }
}
