"""Real work for five packages that use `regex`. Each job prints what it has found.

usage: python -m tests.benchmarks.regex_users NAME
"""

import sys
from random import Random

from tests.benchmarks.texts import text

TWEETS = "@ada loooove it!!! :-) #regex https://example.org/a?b=1 call 555-123-4567 <3 नमस्ते 😀\n"


def nltk():
    from nltk.tag import RegexpTagger
    from nltk.tokenize import (
        NLTKWordTokenizer,
        ToktokTokenizer,
        TweetTokenizer,
        WordPunctTokenizer,
    )

    lines = (text("prose")[:300_000] + text("cyrillic")[:100_000] + TWEETS * 1000).splitlines()
    for tokenizer in (TweetTokenizer(), NLTKWordTokenizer(), ToktokTokenizer()):
        print([tokenizer.tokenize(line) for line in lines])
    rules = [(r".*ing$", "VBG"), (r".*ed$", "VBD"), (r"^-?\d+(\.\d+)?$", "CD"), (r".*", "NN")]
    print(RegexpTagger(rules).tag(WordPunctTokenizer().tokenize(text("prose")[:200_000])))


def dateparser():
    from datetime import datetime

    import dateparser
    from dateparser.search import search_dates

    rng = Random(0)
    forms = [
        "{d} March {y} 10:{m} EST", "{y}-04-{d}T08:{m}:00+05:30", "{d} janvier {y}",
        "{d} августа {y} г.", "{d} days ago", "hace {d} semanas", "{y}年3月{d}日",
        "Tuesday, {d} May {y} 3:{m} pm (UTC+2)", "{d}. Oktober {y} um 14:{m} Uhr", "no date {d}x",
    ]  # fmt: skip
    settings = {"RELATIVE_BASE": datetime(2030, 6, 15)}
    for form in forms * 100:
        date = form.format(d=rng.randint(1, 28), y=rng.randint(1990, 2030), m=rng.randint(10, 59))
        print(dateparser.parse(date, settings=settings))
    story = "It was launched on 4 October 1957, and fell on January 4, 1958 at 10:30 UTC. " * 30
    print(search_dates(story, languages=["en"], settings=settings))


def cfnlint():
    from cfnlint.api import lint

    resource = """
  Bucket{i}:
    Type: AWS::S3::Bucket
    Properties:
      BucketName: !Sub "My_Bucket-${{AWS::Region}}-{i}"
      Tags: [{{Key: "team {i}", Value: "données"}}]
  Role{i}:
    Type: AWS::IAM::Role
    Properties:
      RoleName: "role {i}!"
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {{Effect: Allow, Action: "sts:AssumeRol", Principal: {{AWS: "arn:aws:iam::12:x"}}}}
  Function{i}:
    Type: AWS::Lambda::Function
    Properties:
      Role: "arn:aws:iam::123456789012:role/${{Missing}}"
      Runtime: python3.12
      Handler: "index handler"
      Code: {{ZipFile: "pass"}}
"""
    template = "Resources:" + "".join(resource.format(i=i) for i in range(40))
    print(*sorted(map(str, lint(template))), sep="\n")


def sqlfluff():
    import sqlfluff

    query = """-- query {i}
SeLEct a.id, b."Name" as n, 'it''s' , 1.5e3+x{i}, /* note */ COUNT(*) from t{i} a
  left join u b on a.id=b.id where b.c like '%é%' and a.d >= DATE '2030-01-01' group by 1,2;
"""
    source = "".join(query.format(i=i) for i in range(12))
    for dialect in ("ansi", "postgres", "snowflake"):
        print(sqlfluff.lint(source, dialect=dialect))
    print(sqlfluff.fix(query.format(i=0), dialect="bigquery"))


def presidio():
    """Its recognisers that go by patterns. Those for e-mail and URLs may download a list."""
    from presidio_analyzer import PatternRecognizer, predefined_recognizers

    private = (
        "Card 4012-8888-8888-1881, IBAN DE89 3704 0044 0532 0130 00, SSN 078-05-1121, from "
        "192.168.0.1 or 2001:db8::1 on 2031-04-05, wallet 16Yeky6GMjeNkAiNcBY7ZhrLoMSgg1BoyZ.\n"
    )
    prose = text("prose")
    pages = [prose[at : at + 3000] + private for at in range(0, 300_000, 3000)]
    for name, kind in sorted(vars(predefined_recognizers).items()):
        is_by_patterns = isinstance(kind, type) and issubclass(kind, PatternRecognizer)
        if is_by_patterns and not name.startswith(("Email", "Url")):
            recogniser = kind()
            for page in pages:
                print(
                    name, sorted(map(str, recogniser.analyze(page, recogniser.supported_entities)))
                )


JOBS = {job.__name__: job for job in (nltk, dateparser, cfnlint, sqlfluff, presidio)}


def count_patterns(name):
    """Run a job under `install`, and print how many of its `regex` patterns were of each kind."""
    import thompson
    from thompson.api.regex.installing import Takeover

    kinds = {}
    new_pattern = Takeover.new_pattern

    def counted(self, source, flags, lists):
        pattern = new_pattern(self, source, flags, lists)
        kinds[source, flags] = getattr(pattern, "linear", None)
        return pattern

    Takeover.new_pattern = counted
    thompson.install(regex=True)
    JOBS[name]()
    print(*[[*kinds.values()].count(kind) for kind in (True, False, None)])


if __name__ == "__main__":
    count_patterns(sys.argv[1]) if "--count" in sys.argv else JOBS[sys.argv[1]]()
