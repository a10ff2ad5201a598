"""Nouns that an analyst can count."""

import random

import pytest

import kstem
from kstem._cli.main import main
from kstem._engine.counting import counting_stop_words

NOUNS = {
    "학교 에서 공부 를 했다": "학교 공부",
    "옳다 라고 외쳤다": "",
    "학생 은 책 을 읽는다": "학생 책",
    "시골 의 밤": "시골 밤",
    "친구 에게서 까지 편지 가 왔다": "친구 편지",
    "나 는 학생 입니다": "학생",
    "서울 로 간다": "서울",
    "부산 으로부터 의 거리": "부산 거리",
    '"사과" 가 있다': "사과",
    "시민 들이 모였다": "시민",
    "먹는 게 좋다": "",
    "뛰는 걸 봤다": "",
    "대통령님께 대통령이": "대통령 대통령",
    "교수님들 민수씨가": "교수 민수",
    "손님 스님 하느님 아드님 날씨 아저씨": "손님 스님 하느님 아드님 날씨 아저씨",
    "이곳 그곳에서 이곳은 저곳": "",
    "막대한 피해": "피해",
    "유리한 조건 불길한 예감": "조건 예감",
    "막대를 유리로": "막대 유리",
    "금과 은": "금 은",
    "금, 은, 동": "금 은 동",
    "은": "은",
    "게를 잡았다": "게",
    "대출 이자": "대출 이자",
    "한국 이란 관계": "한국 이란 관계",
}


@pytest.mark.parametrize(("text", "nouns"), NOUNS.items())
def test_nouns(stemmer, text, nouns):
    assert stemmer.nouns(text) == nouns.split()


def test_a_particle_written_apart_changes_no_noun_and_no_query(stemmer):
    chance = random.Random(20)
    particles = [
        "에서",
        "에게",
        "까지는",
        "부터",
        "처럼",
        "조차",
        "마다",
        "에도",
        "한테서",
        "입니다",
    ]
    for _ in range(50):
        noun, particle = chance.choice(["학교", "경찰", "서울", "컴퓨터"]), chance.choice(particles)
        assert stemmer.nouns(f"{noun} {particle}") == [noun]
        assert stemmer.query_terms(f"{noun} {particle}") == [noun]


@pytest.mark.parametrize("options", [{}, {"compounds": "whole"}, {"stop_words": ["대통령"]}])
def test_an_honorific_goes_whatever_the_options(options):
    stemmer = kstem.Stemmer(**options)
    assert (stemmer.stem("대통령님께"), stemmer.nouns("대통령님께")) == ("대통령", ["대통령"])


def test_a_users_word_keeps_its_honorific():
    assert kstem.Stemmer(["달님별님"]).nouns("달님별님을") == ["달님별님"]


def test_the_stop_list_applies_only_when_asked_for():
    text = "이번 경우 정부의 정책은 정말 좋다"
    assert kstem.nouns(text) == ["이번", "경우", "정부", "정책"]
    assert kstem.nouns(text, counting=True) == ["정부", "정책"]
    assert kstem.Stemmer(stop_words=["정부"]).nouns(text, counting=True) == ["정책"]
    stemmer = kstem.Stemmer(stop_words=kstem.COUNTING_STOP_WORDS)
    assert stemmer.terms(text) == ["정부", "정책", "좋다"]


def test_each_stop_word_is_written_as_a_term_or_a_noun(stemmer):
    words = counting_stop_words()
    assert len(words) > 200
    assert [w for w in words if w.endswith("다") and stemmer.terms(w) not in ([w], [])] == []


@pytest.mark.parametrize(("unit", "printed"), [("--nouns", "정책\n"), ("--terms", "정책 좋다\n")])
def test_the_command(capfd, unit, printed):
    assert main(["stem", unit, "--counting", "이번 정책은 정말 좋다"]) == 0
    assert capfd.readouterr().out == printed
