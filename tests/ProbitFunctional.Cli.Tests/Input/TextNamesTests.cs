using ProbitFunctional.Cli.Models;
using static ProbitFunctional.Cli.Tests.Input.Reading;

namespace ProbitFunctional.Cli.Tests.Input;

public class TextNamesTests
{
    [Theory]
    [InlineData("UTF8", 65001)]
    [InlineData("cp1251", 1251)]
    [InlineData("Windows-1252", 1252)]
    [InlineData("latin-1", 28591)]
    [InlineData("shift_jis", 932)]
    public void Encodings_go_by_their_usual_names(string name, int page) => Assert.Equal(page, TextNames.EncodingNamed(name).CodePage);

    [Fact]
    public void An_unknown_encoding_or_delimiter_is_bad_input()
    {
        Assert.Equal("\t\t;", string.Concat(TextNames.DelimiterNamed("tab"), TextNames.DelimiterNamed(@"\t"), TextNames.DelimiterNamed(";")));
        Assert.Contains("--encoding", Refusal(() => TextNames.EncodingNamed("klingon")), StringComparison.Ordinal);
        Assert.Contains("--delimiter", Refusal(() => TextNames.DelimiterNamed("::")), StringComparison.Ordinal);
    }
}
