namespace ProbitFunctional

open System
open System.Collections.Generic
open System.Collections.Immutable
open System.Collections.ObjectModel
open System.ComponentModel
open System.Diagnostics.CodeAnalysis
open System.Globalization
open System.Reflection
open System.Runtime.CompilerServices
open System.Text.Json

/// A converter of the library's, for a value whose type is known only at run time.
type internal IPropertyReader =
    abstract ReadProperties: element: JsonElement * options: JsonSerializerOptions -> obj

/// Reads the value of a property. One that is absent is an undefined element.
module internal JsonElements =
    let private isNothing (element: JsonElement) : bool =
        element.ValueKind = JsonValueKind.Null
        || element.ValueKind = JsonValueKind.Undefined

    let private number (element: JsonElement) : float =
        match element.ValueKind with
        | JsonValueKind.Null -> nan
        | JsonValueKind.String -> Double.Parse(element.ToString(), CultureInfo.InvariantCulture)
        | _ -> element.GetDouble()

    let private text (element: JsonElement) : string =
        match element.GetString() with
        | null -> invalidOp "Text cannot be null."
        | text -> text

    let private whole (element: JsonElement) : int64 =
        if element.ValueKind = JsonValueKind.String then
            Int64.Parse(element.ToString(), CultureInfo.InvariantCulture)
        else
            element.GetInt64()

    let private items (read: JsonElement -> 'Item) (element: JsonElement) : ImmutableArray<'Item> =
        if isNothing element then
            ImmutableArray.Empty
        else
            ImmutableArray.CreateRange(Seq.map read (element.EnumerateArray()))

    let private numbersByName (element: JsonElement) : ReadOnlyDictionary<string, float> =
        element.EnumerateObject()
        |> Seq.map (fun entry -> KeyValuePair(entry.Name, number entry.Value))
        |> Dictionary<string, float>
        |> ReadOnlyDictionary

    let rec read (options: JsonSerializerOptions) (kind: Type) (element: JsonElement) : obj | null =
        match Nullable.GetUnderlyingType kind with
        | NonNull inner ->
            if isNothing element then
                null
            else
                read options inner element
        | _ when kind = typeof<float> -> box (number element)
        | _ when kind = typeof<string> -> box (text element)
        | _ when kind = typeof<bool> -> box (element.GetBoolean())
        | _ when kind = typeof<int64> -> box (whole element)
        | _ when kind = typeof<int> -> box (Checked.int (whole element))
        | _ when kind = typeof<ImmutableArray<float>> -> box (items number element)
        | _ when kind = typeof<ImmutableArray<string>> -> box (items text element)
        | _ when isNothing element && not kind.IsValueType -> null
        | _ when kind.IsAssignableFrom typeof<ReadOnlyDictionary<string, float>> -> box (numbersByName element)
        | _ ->
            match JsonValues.tryConverter kind with
            | :? IPropertyReader as converter -> converter.ReadProperties(element, options)
            | _ -> element.Deserialize(options.GetTypeInfo kind)

    /// The object's member of this name, in any letter case.
    let find (name: string) (owner: JsonElement) : JsonElement =
        owner.EnumerateObject()
        |> Seq.tryFind (fun entry -> entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        |> Option.map _.Value
        |> Option.defaultValue (JsonElement())

/// Writes a plain value as ResultJsonConverter does, and reads it back, with NaN for null. Each property is read into
/// the field of its own name; one with no such field is computed from the others.
[<Sealed; EditorBrowsable(EditorBrowsableState.Never)>]
type ValueJsonConverter<[<DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties
                                                     ||| DynamicallyAccessedMemberTypes.NonPublicFields
                                                     ||| DynamicallyAccessedMemberTypes.PublicConstructors
                                                     ||| DynamicallyAccessedMemberTypes.NonPublicConstructors)>] 'T>() =
    inherit ResultJsonConverter<'T>()

    let fields = typeof<'T>.GetFields(BindingFlags.NonPublic ||| BindingFlags.Instance)

    /// F# names a record's field "mean@", and C# a property's "<Mean>k__BackingField".
    let tryField (property: PropertyInfo) : FieldInfo option =
        fields
        |> Array.tryFind (fun field ->
            field.Name.Equals(property.Name + "@", StringComparison.OrdinalIgnoreCase)
            || field.Name = "<" + property.Name + ">k__BackingField")

    /// Reads one object. A number or a name that it lacks is an error, and never a zero.
    override this.Read(reader: byref<Utf8JsonReader>, _: Type, options: JsonSerializerOptions) : 'T =
        (this :> IPropertyReader).ReadProperties(JsonElement.ParseValue &reader, options) :?> 'T

    interface IPropertyReader with
        member this.ReadProperties(element, options) =
            let value = RuntimeHelpers.GetUninitializedObject typeof<'T>

            for property in this.Properties do
                match tryField property with
                | None -> ()
                | Some field ->
                    let name = JsonValues.nameOf options property

                    try
                        field.SetValue(
                            value,
                            JsonElements.find name element |> JsonElements.read options field.FieldType
                        )
                    with
                    | :? InvalidOperationException
                    | :? FormatException
                    | :? OverflowException ->
                        raise (JsonException(name + " of a " + typeof<'T>.Name + " is absent, or has the wrong type."))

            value
